package dev.pawl.pricing.claim;

import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;

/**
 * A European option that will be struck at {@code moneyness} times the spot at {@code start}, which is before expiry.
 *
 * @param onReturn whether the payoff is divided by that spot
 */
public record ForwardStartOption(
        String underlying, Right right, Instant start, Instant expiry, double moneyness, boolean onReturn)
        implements SingleAssetClaim {
    @Override
    public Instant nextDate() {
        return start;
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public List<Dated> varianceWeights() {
        return List.of(new Dated(start, -1), new Dated(expiry, 1));
    }

    @Override
    public boolean paysCash() {
        return onReturn;
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.RESET;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }
}
