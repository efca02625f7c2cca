package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * An option on the highest or lowest price seen. With a strike, a call pays on the maximum and a put on the minimum;
 * without one, a call buys at the minimum and a put sells at the maximum.
 *
 * @param monitoring the dates that count; absent, every tick does
 * @param extreme the maximum or minimum reached before booking
 * @param barrier a down-and-out level, looked at whenever the extreme is
 */
public record Lookback(
        String underlying,
        Right right,
        Moment expiry,
        @Nullable Double strike,
        @Nullable Schedule monitoring,
        @Nullable Double extreme,
        @Default("european") ExerciseStyle exercise,
        @Nullable Double barrier)
        implements SingleAssetProduct {
    public Lookback {
        Check.name(underlying, "underlying");
        Check.notNegativeIfGiven(strike, "strike");
        Check.positiveIfGiven(extreme, "extreme");
        Check.positiveIfGiven(barrier, "barrier");
        Check.that(exercise != ExerciseStyle.BERMUDAN, "exercise", "must be european or american");
    }

    /** Up when the payoff follows the maximum, down when it follows the minimum. */
    public static Direction follows(Right right, boolean fixedStrike) {
        return (right == Right.CALL) == fixedStrike ? Direction.UP : Direction.DOWN;
    }

    @Override
    public Lookback after(ShareSplit split) {
        return new Lookback(
                underlying,
                right,
                expiry,
                split.levelIfGiven(strike),
                monitoring,
                split.levelIfGiven(extreme),
                exercise,
                split.levelIfGiven(barrier));
    }
}
