package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.EXPIRY;

import dev.pawl.domain.product.Basket;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.RainbowOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Baskets and rainbows. */
final class MultiAssetRules {
    private MultiAssetRules() {}

    static Optional<Claim> basket(Basket terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        if (!story.isDue(expiry)) {
            return Optional.of(
                    new BasketOption(terms.underlyings(), terms.weights(), terms.right(), terms.strike(), expiry));
        }
        double value = Arrays.stream(holdings(terms.weights(), expiry, story)).sum();
        story.remember("basket", value);
        return ExpiryRules.cashAt(expiry, terms.right().intrinsic(value, terms.strike()), story);
    }

    static Optional<Claim> rainbow(Rainbow terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        Schedule schedule = terms.exerciseDates();
        List<Instant> dates = schedule == null
                ? List.of(expiry)
                : Claims.endingAtExpiry(story.datesUpTo(expiry, schedule, "exerciseDates"), expiry, "exerciseDates");
        double strike = Objects.requireNonNullElse(terms.strike(), 0.0);
        ExerciseRules.Dates product = new ExerciseRules.Dates() {
            @Override
            public Claim from(int first) {
                return new RainbowOption(
                        terms.underlyings(), terms.weights(), terms.payoff(), strike, Claims.rest(dates, first));
            }

            @Override
            public Claim only(int index) {
                return new RainbowOption(
                        terms.underlyings(), terms.weights(), terms.payoff(), strike, List.of(dates.get(index)));
            }

            @Override
            public double settle(int index, LifecycleEvent.Type as) {
                double[] holdings = holdings(terms.weights(), dates.get(index), story);
                story.tell(as, dates.get(index), null, as == EXPIRY ? "expired" : "exercised");
                return terms.payoff().pays(holdings, strike);
            }
        };
        if (schedule != null) {
            return ExerciseRules.onDates(dates, story, product);
        }
        if (!story.isDue(expiry)) {
            return Optional.of(product.from(0));
        }
        story.pay(expiry, product.settle(0, EXPIRY), "payoff");
        return Optional.empty();
    }

    private static double[] holdings(List<Double> weights, Instant at, Story story) {
        double[] levels = story.observeAll(at);
        Arrays.setAll(levels, i -> weights.get(i) * levels[i]);
        return levels;
    }
}
