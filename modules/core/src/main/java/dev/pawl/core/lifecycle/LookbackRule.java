package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.EXPIRY;
import static dev.pawl.domain.result.LifecycleEvent.Type.FIXING;

import dev.pawl.domain.Limits;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Lookback;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.claim.European;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lookbacks, watched on every tick or on dates, with or without a barrier or early exercise. */
final class LookbackRule {
    /** Until a tick comes in trading hours, the extreme is one that any spot has passed. */
    private static final double NO_MAXIMUM = 1 / Limits.MAGNITUDE;

    private final Lookback terms;
    private final Story story;
    private final Direction follows;
    private final Instant expiry;
    private final boolean american;
    private @Nullable Double extreme;

    private LookbackRule(Lookback terms, Story story) {
        this.terms = terms;
        this.story = story;
        follows = Lookback.follows(terms.right(), terms.strike() != null);
        expiry = story.date(terms.expiry());
        american = terms.exercise() == ExerciseStyle.AMERICAN;
        reach(terms.extreme());
    }

    static Optional<Claim> tell(Lookback terms, Story story) {
        LookbackRule rule = new LookbackRule(terms, story);
        Double barrier = terms.barrier();
        if (barrier != null) {
            BarrierRules.show(Direction.DOWN, barrier, story);
        }
        Schedule monitoring = terms.monitoring();
        return monitoring == null ? rule.continuous() : rule.discrete(monitoring);
    }

    private Optional<Claim> continuous() {
        // The extreme up to a notice is not known until the watch has been cut off there, so any notice is heeded here.
        Story.Moved exercise = american
                ? story.holder().use(Decision.EXERCISE, expiry, at -> 1).orElse(null)
                : null;
        Instant until = exercise == null ? expiry : exercise.time();
        reach(story.extreme(follows, until).map(Story.Moved::level).orElse(null));
        Double barrier = terms.barrier();
        Story.Moved hit = barrier == null
                ? null
                : story.hit(Direction.DOWN, barrier, until).orElse(null);
        if (hit != null) {
            story.holder().objectTo(Decision.EXERCISE, "the option was knocked out at " + hit.time());
            BarrierRules.tellKnock(hit, Knock.OUT, story);
            return Optional.empty();
        }
        if (exercise != null) {
            double amount = pays(further(exercise.level()), exercise.level());
            if (amount > 0) {
                return ExerciseRules.exercised(exercise, amount, story);
            }
            story.holder().objectTo(Decision.EXERCISE, "the option is not in the money at " + exercise.level());
        }
        if (extreme == null && !story.isDue(expiry) && story.ticker().history().quote() == null) {
            throw new Stall("no spot for " + terms.underlying());
        }
        if (!story.isDue(expiry)) {
            return Optional.of(new ContinuousLookback(
                    terms.underlying(),
                    terms.right(),
                    terms.strike(),
                    Objects.requireNonNullElse(extreme, follows == Direction.UP ? NO_MAXIMUM : Limits.MAGNITUDE),
                    expiry,
                    american,
                    barrier));
        }
        double spot = story.observe(EXPIRY, expiry, "expired");
        reach(spot);
        story.pay(expiry, pays(extreme, spot), "payoff");
        return Optional.empty();
    }

    private Optional<Claim> discrete(Schedule monitoring) {
        List<Instant> dates = story.datesUpTo(expiry, monitoring, "monitoring");
        Story.Moved exercise = american
                ? story.holder()
                        .use(Decision.EXERCISE, expiry, at -> pays(extremeBefore(dates, at.time()), at.level()))
                        .orElse(null)
                : null;
        int due = story.due(dates);
        Double barrier = terms.barrier();
        for (int i = 0; i < due && (exercise == null || dates.get(i).isBefore(exercise.time())); i++) {
            Instant date = dates.get(i);
            double level = story.observe(FIXING, date, "fixed");
            reach(level);
            story.remember("fixings", i + 1);
            if (barrier != null && level <= barrier && !story.isWaived(date)) {
                story.holder().objectTo(Decision.EXERCISE, "the option was knocked out at " + date);
                BarrierRules.tellKnock(new Story.Moved(date, level), Knock.OUT, story);
                return Optional.empty();
            }
        }
        if (exercise != null) {
            return ExerciseRules.exercised(exercise, pays(extreme, exercise.level()), story);
        }
        if (due < dates.size()) {
            return Optional.of(new DiscreteLookback(
                    terms.underlying(),
                    terms.right(),
                    terms.strike(),
                    extreme,
                    Claims.rest(dates, due),
                    expiry,
                    american,
                    barrier));
        }
        return afterLastDate(Objects.requireNonNull(extreme));
    }

    private Optional<Claim> afterLastDate(double reached) {
        Right right = terms.right();
        if (terms.strike() != null) {
            double amount = pays(reached, Double.NaN);
            // Its holder can have a known amount at once, and with positive rates should.
            return american && !story.isDue(expiry)
                    ? Optional.of(new Cash(amount, story.bookedAt()))
                    : ExpiryRules.cashAt(expiry, amount, story);
        }
        story.becomesPlain();
        Claim claim = american
                ? new American(terms.underlying(), right, reached, expiry)
                : new European(terms.underlying(), right, reached, expiry);
        return ExpiryRules.vanillaUntil(expiry, claim, right, reached, story);
    }

    private @Nullable Double extremeBefore(List<Instant> dates, Instant time) {
        Double reached = terms.extreme();
        for (int i = 0; i < dates.size() && dates.get(i).isBefore(time); i++) {
            double level = story.observe(dates.get(i));
            reached = reached == null || follows.reaches(level, reached) ? level : reached;
        }
        return reached;
    }

    private double pays(@Nullable Double reached, double spot) {
        if (reached == null) {
            return 0;
        }
        Double strike = terms.strike();
        return strike == null
                ? terms.right().intrinsic(spot, reached)
                : terms.right().intrinsic(reached, strike);
    }

    private double further(double level) {
        return extreme == null || follows.reaches(level, extreme) ? level : extreme;
    }

    private void reach(@Nullable Double level) {
        if (level != null) {
            double reached = further(level);
            extreme = reached;
            story.remember("extreme", reached);
        }
    }
}
