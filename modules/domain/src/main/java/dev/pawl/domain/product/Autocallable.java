package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.Limits;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A note that pays conditional coupons, may be redeemed early, and loses capital if it is knocked. Its levels are fractions of the initial ones, and are compared with the performance.
 *
 * @param initial each underlying's initial level; empty if they are fixed on {@code strikeDate}
 * @param observationDates the dates of coupons and calls; the last is maturity
 * @param callLevel at or above it the note is called; with neither this nor {@code callLevels}, it never is
 * @param firstCall no earlier date calls it automatically
 * @param issuerCall from then on, the issuer may redeem it on any observation date
 * @param coupon for one period, as a fraction of the notional
 * @param memory whether missed coupons are paid with the next one
 * @param barrier strictly below it the note is knocked; absent, capital is protected
 * @param monitoring when the barrier is checked; absent, at maturity
 * @param strike a knocked note pays the notional times the performance over this, and at most the notional
 * @param paymentLag whole business days from an observation to its payment
 */
public record Autocallable(
        List<String> underlyings,
        @Default("1") double notional,
        List<Double> initial,
        @Nullable Moment strikeDate,
        @Default("worst") Performance performance,
        Schedule observationDates,
        @Nullable Double callLevel,
        List<Double> callLevels,
        @Nullable Moment firstCall,
        @Nullable Moment issuerCall,
        @Default("0") double coupon,
        @Default("0") double couponLevel,
        boolean memory,
        @Nullable Double barrier,
        @Nullable Schedule monitoring,
        @Default("1") double strike,
        @Default("0") double paymentLag)
        implements Product {
    /** A level above this is taken for a price or a percentage. */
    private static final double HIGHEST_LEVEL = 10;

    /** How the underlyings' ratios to their initial levels are combined. */
    public enum Performance {
        WORST,
        BEST,
        AVERAGE
    }

    public Autocallable {
        underlyings = List.copyOf(underlyings);
        initial = List.copyOf(initial);
        BasketWeights.checkNote(underlyings, initial, "initial");
        Check.positive(notional, "notional");
        Check.that(!initial.isEmpty() || strikeDate != null, "initial", "is required, unless strikeDate is given");
        Check.that(initial.isEmpty() || strikeDate == null, "strikeDate", "cannot be given together with initial");
        callLevels = Check.list(callLevels, "callLevels");
        Check.that(callLevel == null || callLevels.isEmpty(), "callLevels", "cannot be given together with callLevel");
        callLevels.forEach(level -> checkFraction(level, "callLevels"));
        checkFraction(callLevel, "callLevel");
        checkFraction(couponLevel, "couponLevel");
        checkFraction(barrier, "barrier");
        checkFraction(strike, "strike");
        Check.positive(strike, "strike");
        Check.notNegative(coupon, "coupon");
        Check.that(coupon <= 1, "coupon", "must be a fraction of the notional, at most 1 (write 2.5% as 0.025)");
        Check.that(monitoring == null || barrier != null, "monitoring", "needs a barrier");
        Check.that(
                paymentLag == Math.rint(paymentLag) && paymentLag >= 0 && paymentLag <= Limits.PAYMENT_LAG,
                "paymentLag",
                "must be a whole number of days from 0 to " + Limits.PAYMENT_LAG);
    }

    @Override
    public Autocallable after(ShareSplit split) {
        List<Double> levels = IntStream.range(0, initial.size())
                .mapToObj(i -> underlyings.get(i).equals(split.symbol()) ? split.level(initial.get(i)) : initial.get(i))
                .toList();
        return new Autocallable(
                underlyings,
                notional,
                levels,
                strikeDate,
                performance,
                observationDates,
                callLevel,
                callLevels,
                firstCall,
                issuerCall,
                coupon,
                couponLevel,
                memory,
                barrier,
                monitoring,
                strike,
                paymentLag);
    }

    @Override
    public boolean isAdjustedByRatio() {
        return true;
    }

    private static void checkFraction(@Nullable Double level, String field) {
        Check.notNegativeIfGiven(level, field);
        Check.that(
                level == null || level <= HIGHEST_LEVEL,
                field,
                "must be a fraction of the initial level, at most 10 (write 70% as 0.7)");
    }
}
