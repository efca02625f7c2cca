package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.FIXING;
import static dev.pawl.domain.result.LifecycleEvent.Type.KNOCK_IN;
import static dev.pawl.domain.result.LifecycleEvent.Type.KNOCK_OUT;

import dev.pawl.domain.product.Barrier;
import dev.pawl.domain.product.Capped;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.OneTouch;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Barriers, touches and capped options. */
final class BarrierRules {
    private BarrierRules() {}

    static Optional<Claim> barrier(Barrier terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        European option = new European(terms.underlying(), terms.right(), terms.strike(), expiry);
        Schedule monitoring = terms.monitoring();
        if (monitoring == null) {
            return continuous(
                    new ContinuousBarrier(
                            terms.underlying(),
                            terms.right(),
                            terms.strike(),
                            expiry,
                            terms.direction(),
                            terms.knock(),
                            Objects.requireNonNull(terms.barrier()),
                            terms.rebate()),
                    story);
        }
        List<Instant> dates = story.datesUpTo(expiry, monitoring, "monitoring");
        List<Double> levels = Claims.perDate(
                terms.barriers(), Objects.requireNonNullElse(terms.barrier(), Double.NaN), dates, "barriers");
        int due = story.due(dates);
        show(terms.direction(), levels.get(Math.min(due, dates.size() - 1)), story);
        for (int i = 0; i < due; i++) {
            Instant date = dates.get(i);
            double level = story.observe(FIXING, date, "barrier date");
            story.remember("fixings", i + 1);
            if (terms.direction().reaches(level, levels.get(i)) && !story.isWaived(date)) {
                story.remember("barrier", levels.get(i));
                return knocked(new Story.Moved(date, level), terms.knock(), option, terms.rebate(), story);
            }
        }
        if (due < dates.size()) {
            return Optional.of(new DiscreteBarrier(
                    terms.underlying(),
                    terms.right(),
                    terms.strike(),
                    expiry,
                    terms.direction(),
                    terms.knock(),
                    Claims.dated(dates, levels, due),
                    terms.rebate()));
        }
        return terms.knock() == Knock.OUT
                ? ExpiryRules.becomes(option, story)
                : ExpiryRules.cashAt(expiry, terms.rebate(), story);
    }

    static Optional<Claim> capped(Capped terms, Story story) {
        Direction direction = terms.right() == Right.CALL ? Direction.UP : Direction.DOWN;
        return continuous(
                new ContinuousBarrier(
                        terms.underlying(),
                        terms.right(),
                        terms.strike(),
                        story.date(terms.expiry()),
                        direction,
                        Knock.OUT,
                        terms.cap(),
                        terms.right().intrinsic(terms.cap(), terms.strike())),
                story);
    }

    static Optional<Claim> touch(Touch terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        show(terms.direction(), terms.barrier(), story);
        Story.Moved hit = story.hit(terms.direction(), terms.barrier(), expiry).orElse(null);
        boolean noTouch = terms.pays() == Touch.Pays.NO_TOUCH;
        if (hit == null) {
            Claim claim = new OneTouch(terms.underlying(), terms.direction(), terms.barrier(), expiry, terms.pays());
            // The spot at expiry does not set the payoff, but without one there is no knowing that the feed was alive.
            return ExpiryRules.until(
                    expiry, Claims.times(terms.amount(), claim), spot -> noTouch ? terms.amount() : 0, story);
        }
        tellKnock(hit, noTouch ? Knock.OUT : Knock.IN, story);
        if (terms.pays() == Touch.Pays.AT_EXPIRY) {
            return ExpiryRules.cashAt(expiry, terms.amount(), story);
        }
        story.pay(hit.time(), noTouch ? 0 : terms.amount(), "paid at the hit");
        return Optional.empty();
    }

    static void show(Direction direction, double barrier, Story story) {
        story.remember("barrier", barrier);
        story.remember("direction", direction == Direction.UP ? "up" : "down");
        story.remember("knocked", false);
    }

    static void tellKnock(Story.Moved hit, Knock knock, Story story) {
        story.tell(knock == Knock.IN ? KNOCK_IN : KNOCK_OUT, hit.time(), hit.level(), "reached the barrier");
        story.remember("knocked", true);
        story.remember("knockLevel", hit.level());
        story.remember("knockTime", hit.time().toString());
    }

    private static Optional<Claim> continuous(ContinuousBarrier claim, Story story) {
        show(claim.direction(), claim.barrier(), story);
        Optional<Story.Moved> hit = story.hit(claim.direction(), claim.barrier(), claim.expiry());
        if (hit.isPresent()) {
            European option = new European(claim.underlying(), claim.right(), claim.strike(), claim.expiry());
            return knocked(hit.get(), claim.knock(), option, claim.rebate(), story);
        }
        return ExpiryRules.until(
                claim.expiry(),
                claim,
                spot -> claim.knock() == Knock.IN
                        ? claim.rebate()
                        : claim.right().intrinsic(spot, claim.strike()),
                story);
    }

    private static Optional<Claim> knocked(Story.Moved hit, Knock knock, European option, double rebate, Story story) {
        tellKnock(hit, knock, story);
        if (knock == Knock.IN) {
            return ExpiryRules.becomes(option, story);
        }
        story.pay(hit.time(), rebate, "paid at the hit");
        return Optional.empty();
    }
}
