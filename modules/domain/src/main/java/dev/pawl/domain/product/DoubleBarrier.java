package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * A European option that either of two barriers starts or ends.
 *
 * @param rebate paid at the hit by a knock-out, and at expiry by a knock-in that was never hit
 * @param monitoring the dates on which the barriers are looked at; absent, every tick counts
 */
public record DoubleBarrier(
        String underlying,
        Right right,
        double strike,
        Moment expiry,
        double lower,
        double upper,
        Knock knock,
        @Default("0") double rebate,
        @Nullable Schedule monitoring)
        implements SingleAssetProduct {
    public DoubleBarrier {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
        Check.positive(lower, "lower");
        Check.positive(upper, "upper");
        Check.that(upper > lower, "upper", "must be above lower");
        Check.notNegative(rebate, "rebate");
    }

    @Override
    public DoubleBarrier after(ShareSplit split) {
        return new DoubleBarrier(
                underlying,
                right,
                split.level(strike),
                expiry,
                split.level(lower),
                split.level(upper),
                knock,
                split.perShare(rebate),
                monitoring);
    }
}
