package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A European option with a barrier that is monitored on listed dates, none after expiry.
 *
 * @param rebate paid at the hit by a knock-out, and at expiry by a knock-in that was never hit
 */
public record DiscreteBarrier(
        String underlying,
        Right right,
        double strike,
        Instant expiry,
        Direction direction,
        Knock knock,
        List<Dated> barriers,
        double rebate)
        implements SingleAssetClaim {
    public DiscreteBarrier {
        barriers = Check.notEmpty(barriers, "barriers");
    }

    @Override
    public Double volStrike() {
        return strike;
    }

    @Override
    public Instant nextDate() {
        return barriers.get(0).at();
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public List<Instant> dates() {
        return barriers.stream().map(Dated::at).toList();
    }

    @Override
    public int dateCount() {
        return Math.max(barriers.size(), 1);
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.BARRIER;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of(new OpenBarrier(
                underlying,
                direction,
                barriers.get(0).value(),
                false,
                barriers.get(barriers.size() - 1).at()));
    }

    @Override
    public Optional<UnitClaim> perUnit() {
        return UnitClaim.per(
                strike,
                () -> new DiscreteBarrier(
                        UnitClaim.ANY_SYMBOL,
                        right,
                        1,
                        expiry,
                        direction,
                        knock,
                        UnitClaim.over(barriers, strike),
                        rebate / strike));
    }
}
