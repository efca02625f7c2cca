package dev.pawl.core.lifecycle;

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
import dev.pawl.pricing.payoff.MonitoredPayoffs;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The lifecycle rules for barriers, touches and capped options. */
final class BarrierRules {
    private BarrierRules() {}

    static Optional<Claim> barrier(Barrier terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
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
                    context);
        }
        List<Instant> dates = context.datesUpTo(expiry, monitoring, "monitoring");
        List<Double> levels = Claims.perDate(
                terms.barriers(), Objects.requireNonNullElse(terms.barrier(), Double.NaN), dates, "barriers");
        int due = context.countDue(dates);
        showBarrier(terms.direction(), levels.get(Math.min(due, dates.size() - 1)), context);
        IntFunction<DiscreteBarrier> from = first -> new DiscreteBarrier(
                terms.underlying(),
                terms.right(),
                terms.strike(),
                expiry,
                terms.direction(),
                terms.knock(),
                Claims.dated(dates, levels, first),
                terms.rebate());
        ProgramRun run = new ProgramRun(MonitoredPayoffs.barrier(from.apply(0)), 1, context);
        run.runDue(due);
        if (run.hasEnded()) {
            return Optional.empty();
        }
        boolean isKnockedIn = run.valueOf(MonitoredPayoffs.KNOCKED_IN) != 0;
        if (due < dates.size() && !isKnockedIn) {
            return Optional.of(from.apply(due));
        }
        return isKnockedIn || terms.knock() == Knock.OUT
                ? ExpiryRules.becomes(option, context)
                : ExpiryRules.cashAt(expiry, terms.rebate(), context);
    }

    static Optional<Claim> capped(Capped terms, RuleContext context) {
        Direction direction = terms.right() == Right.CALL ? Direction.UP : Direction.DOWN;
        return continuous(
                new ContinuousBarrier(
                        terms.underlying(),
                        terms.right(),
                        terms.strike(),
                        context.date(terms.expiry()),
                        direction,
                        Knock.OUT,
                        terms.cap(),
                        terms.right().intrinsic(terms.cap(), terms.strike())),
                context);
    }

    static Optional<Claim> touch(Touch terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
        showBarrier(terms.direction(), terms.barrier(), context);
        Observation hit =
                context.firstHit(terms.direction(), terms.barrier(), expiry).orElse(null);
        Claim claim = new OneTouch(terms.underlying(), terms.direction(), terms.barrier(), expiry, terms.pays());
        return touch(hit, claim, terms.pays(), terms.amount(), expiry, context);
    }

    /** {@code claim} is for an amount of 1, before any hit. */
    static Optional<Claim> touch(
            @Nullable Observation hit,
            Claim claim,
            Touch.Pays pays,
            double amount,
            Instant expiry,
            RuleContext context) {
        boolean noTouch = pays == Touch.Pays.NO_TOUCH;
        if (hit == null) {
            // The spot at expiry does not set the payoff, but without one there is no knowing that the feed was alive.
            return ExpiryRules.until(expiry, Claims.times(amount, claim), spot -> noTouch ? amount : 0, context);
        }
        context.reportKnock(hit, noTouch ? Knock.OUT : Knock.IN);
        if (pays == Touch.Pays.AT_EXPIRY) {
            return ExpiryRules.cashAt(expiry, amount, context);
        }
        context.pay(hit.time(), noTouch ? 0 : amount, "paid at the hit");
        return Optional.empty();
    }

    static void showBarrier(Direction direction, double barrier, RuleContext context) {
        context.setState("barrier", barrier);
        context.setState("direction", direction == Direction.UP ? "up" : "down");
        context.setState("knocked", false);
    }

    private static Optional<Claim> continuous(ContinuousBarrier claim, RuleContext context) {
        showBarrier(claim.direction(), claim.barrier(), context);
        Optional<Observation> hit = context.firstHit(claim.direction(), claim.barrier(), claim.expiry());
        if (hit.isPresent()) {
            European option = new European(claim.underlying(), claim.right(), claim.strike(), claim.expiry());
            return knocked(hit.get(), claim.knock(), option, claim.rebate(), context);
        }
        return ExpiryRules.until(
                claim.expiry(),
                claim,
                spot -> claim.knock() == Knock.IN
                        ? claim.rebate()
                        : claim.right().intrinsic(spot, claim.strike()),
                context);
    }

    static Optional<Claim> knocked(Observation hit, Knock knock, European option, double rebate, RuleContext context) {
        context.reportKnock(hit, knock);
        if (knock == Knock.IN) {
            return ExpiryRules.becomes(option, context);
        }
        context.pay(hit.time(), rebate, "paid at the hit");
        return Optional.empty();
    }
}
