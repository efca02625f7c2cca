package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Schedule;

/**
 * Settles the purchase of a share at {@code strike} on each fixing, until one is at or above the barrier. A put is a decumulator: it sells, and its barrier is below.
 *
 * @param gearing the shares on a date that loses
 */
public record Accumulator(
        String underlying,
        Right right,
        double strike,
        double barrier,
        @Default("2") double gearing,
        Schedule fixingDates)
        implements SingleAssetProduct {
    public Accumulator {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
        Check.positive(barrier, "barrier");
        Check.notNegative(gearing, "gearing");
    }

    @Override
    public Accumulator after(ShareSplit split) {
        return new Accumulator(underlying, right, split.level(strike), split.level(barrier), gearing, fixingDates);
    }
}
