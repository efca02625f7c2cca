package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;

/**
 * A European option with a barrier that is looked at on listed dates, none after expiry.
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
    public int dateCount() {
        return Math.max(barriers.size(), 1);
    }
}
