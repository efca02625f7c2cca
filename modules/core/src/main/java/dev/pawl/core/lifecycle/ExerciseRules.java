package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.EXERCISE;
import static dev.pawl.domain.result.LifecycleEvent.Type.EXPIRY;
import static dev.pawl.domain.result.LifecycleEvent.Type.LAPSE;
import static dev.pawl.domain.result.LifecycleEvent.Type.SHOUT;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Shout;
import dev.pawl.domain.product.Vanilla;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ShoutOption;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Vanillas and shouts: held unless their holder acts. */
final class ExerciseRules {
    private ExerciseRules() {}

    static Optional<Claim> vanilla(Vanilla terms, Story story) {
        Instant expiry = story.date(terms.expiry(), terms.settlement());
        European european = new European(terms.underlying(), terms.right(), terms.strike(), expiry, terms.margined());
        if (terms.exercise() == ExerciseStyle.EUROPEAN) {
            return ExpiryRules.vanillaUntil(expiry, european, terms.right(), terms.strike(), story);
        }
        // With no discounting and no drift, early exercise is worth nothing, and the European's price holds.
        Check.that(
                !terms.margined()
                        || (story.ticker().isFuture() && terms.strikes().isEmpty()),
                "margined",
                "with early exercise needs an underlying that is a future, and a single strike");
        Schedule dates = terms.exerciseDates();
        return dates == null
                ? american(european, story)
                : bermudan(european, story.exerciseDates(dates, terms.expiry(), expiry), terms.strikes(), story);
    }

    static Optional<Claim> shout(Shout terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        Right right = terms.right();
        Optional<Story.Moved> shout =
                story.holder().use(Decision.SHOUT, expiry, at -> right.intrinsic(at.level(), terms.strike()));
        story.remember("shouted", shout.isPresent());
        if (shout.isEmpty()) {
            Claim claim = new ShoutOption(terms.underlying(), right, terms.strike(), expiry);
            return ExpiryRules.vanillaUntil(expiry, claim, right, terms.strike(), story);
        }
        double level = shout.get().level();
        double floor = right.intrinsic(level, terms.strike());
        story.tell(SHOUT, shout.get().time(), level, "shouted");
        story.remember("shoutLevel", level);
        story.becomesPlain();
        Claim claim = Claims.sum(new Cash(floor, expiry), new European(terms.underlying(), right, level, expiry));
        return ExpiryRules.until(expiry, claim, spot -> Math.max(floor, right.intrinsic(spot, terms.strike())), story);
    }

    /** Ends the story with an exercise that pays {@code amount}. */
    static Optional<Claim> exercised(Story.Moved at, double amount, Story story) {
        story.tell(EXERCISE, at.time(), at.level(), "exercised");
        story.pay(at.time(), amount, "intrinsic value");
        return Optional.empty();
    }

    private static Optional<Claim> american(European terms, Story story) {
        ToDoubleFunction<Story.Moved> intrinsic = at -> terms.right().intrinsic(at.level(), terms.strike());
        Optional<Story.Moved> exercise = story.holder().use(Decision.EXERCISE, terms.expiry(), intrinsic);
        if (exercise.isPresent()) {
            return exercised(exercise.get(), intrinsic.applyAsDouble(exercise.get()), story);
        }
        Claim claim = terms.margined()
                ? terms
                : new American(terms.underlying(), terms.right(), terms.strike(), terms.expiry());
        return ExpiryRules.vanillaUntil(terms.expiry(), claim, terms.right(), terms.strike(), story);
    }

    private static Optional<Claim> bermudan(European terms, List<Instant> dates, List<Double> listed, Story story) {
        List<Double> strikes = Claims.perDate(listed, terms.strike(), dates, "strikes");
        Right right = terms.right();
        return onDates(dates, story, new Dates() {
            @Override
            public Claim from(int first) {
                return terms.margined()
                        ? terms
                        : new Bermudan(terms.underlying(), right, Claims.dated(dates, strikes, first));
            }

            @Override
            public Claim only(int index) {
                Double agreed = agreed(index);
                if (agreed != null) {
                    return new Cash(right.intrinsic(agreed, strikes.get(index)), dates.get(index));
                }
                return new European(terms.underlying(), right, strikes.get(index), dates.get(index), terms.margined());
            }

            @Override
            public double settle(int index, LifecycleEvent.Type as) {
                Double agreed = agreed(index);
                double spot = agreed != null ? agreed : story.observe(dates.get(index));
                story.tell(as, dates.get(index), spot, as == EXPIRY ? "expired" : "exercised");
                return right.intrinsic(spot, strikes.get(index));
            }

            private @Nullable Double agreed(int index) {
                return story.holder()
                        .agreed(index == 0 ? Instant.MIN : dates.get(index - 1), dates.get(index), Decision.EXERCISE);
            }
        });
    }

    /** What differs between products that can be exercised on listed dates. */
    interface Dates {
        /** The claim that may be exercised from date {@code first} on. */
        Claim from(int first);

        /** The claim that will be exercised at one date. */
        Claim only(int index);

        /** Observes and tells the ending at a date, and returns what it pays. */
        double settle(int index, LifecycleEvent.Type as);
    }

    /** A notice to exercise binds the holder at the next date; a later notice to lapse takes it back. */
    static Optional<Claim> onDates(List<Instant> dates, Story story, Dates product) {
        for (int i = 0; i < dates.size(); i++) {
            Instant date = dates.get(i);
            boolean last = i == dates.size() - 1;
            Decision notice = story.holder()
                    .notice(i == 0 ? Instant.MIN : dates.get(i - 1), date, Decision.EXERCISE, Decision.LAPSE)
                    .orElse(null);
            if (!story.isDue(date)) {
                if (notice == null) {
                    return Optional.of(product.from(i));
                }
                DecisionRules.awaits(notice, story);
                return Optional.of(
                        notice == Decision.EXERCISE ? product.only(i) : last ? Claims.WORTHLESS : product.from(i + 1));
            }
            if (notice == Decision.EXERCISE || (last && notice == null)) {
                story.pay(date, product.settle(i, notice == null ? EXPIRY : EXERCISE), "intrinsic value");
                return Optional.empty();
            }
        }
        story.tell(LAPSE, Claims.last(dates), null, "lapsed");
        return Optional.empty();
    }
}
