package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A European option that a barrier starts or ends.
 *
 * @param rebate paid at the hit by a knock-out, and at expiry by a knock-in that was never hit
 * @param monitoring the dates on which the barrier is looked at; absent, every tick counts
 * @param barriers one level for each monitoring date, in place of {@code barrier}
 */
public record Barrier(
        String underlying,
        Right right,
        double strike,
        Moment expiry,
        Direction direction,
        Knock knock,
        @Nullable Double barrier,
        @Default("0") double rebate,
        @Nullable Schedule monitoring,
        List<Double> barriers)
        implements SingleAssetProduct {
    public Barrier {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
        Check.positiveIfGiven(barrier, "barrier");
        Check.notNegative(rebate, "rebate");
        barriers = Check.list(barriers, "barriers");
        barriers.forEach(each -> Check.positive(each, "barriers"));
        Check.that(barrier != null || !barriers.isEmpty(), "barrier", "is required, unless barriers is given");
        Check.that(barrier == null || barriers.isEmpty(), "barriers", "cannot be given together with barrier");
        Check.that(barriers.isEmpty() || monitoring != null, "barriers", "needs monitoring dates, one for each level");
    }

    @Override
    public Barrier after(ShareSplit split) {
        return new Barrier(
                underlying,
                right,
                split.level(strike),
                expiry,
                direction,
                knock,
                split.levelIfGiven(barrier),
                split.perShare(rebate),
                monitoring,
                split.levels(barriers));
    }
}
