package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * An option or forward on the average of the fixings.
 *
 * @param strike absent, the average is the strike and the spot at expiry is set against it
 * @param expiry when it pays; absent, at the last fixing
 */
public record Asian(
        String underlying,
        Payoff right,
        @Default("arithmetic") Average average,
        Schedule fixingDates,
        @Nullable Double strike,
        @Nullable Moment expiry)
        implements SingleAssetProduct {
    /** What is paid on the difference between a level and its strike. */
    public enum Payoff {
        CALL,
        PUT,
        FORWARD;

        public double pays(double level, double strike) {
            return switch (this) {
                case CALL -> Math.max(level - strike, 0);
                case PUT -> Math.max(strike - level, 0);
                case FORWARD -> level - strike;
            };
        }
    }

    /** How the fixings are averaged. */
    public enum Average {
        ARITHMETIC,
        GEOMETRIC
    }

    public Asian {
        Check.name(underlying, "underlying");
        Check.notNegativeIfGiven(strike, "strike");
    }

    @Override
    public Asian after(ShareSplit split) {
        return new Asian(underlying, right, average, fixingDates, split.levelIfGiven(strike), expiry);
    }
}
