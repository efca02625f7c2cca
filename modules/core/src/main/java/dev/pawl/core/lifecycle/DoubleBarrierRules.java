package dev.pawl.core.lifecycle;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.DoubleBarrier;
import dev.pawl.domain.product.DoubleTouch;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.payoff.MonitoredPayoffs;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The lifecycle rules for double barriers and double touches. */
final class DoubleBarrierRules {
    private DoubleBarrierRules() {}

    static Optional<Claim> barrier(DoubleBarrier terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
        European option = new European(terms.underlying(), terms.right(), terms.strike(), expiry);
        showBarriers(terms.lower(), terms.upper(), context);
        Schedule monitoring = terms.monitoring();
        if (monitoring != null) {
            return discrete(terms, context.datesUpTo(expiry, monitoring, "monitoring"), option, context);
        }
        Optional<Observation> hit = firstHit(terms.lower(), terms.upper(), expiry, context);
        if (hit.isPresent()) {
            return BarrierRules.knocked(hit.get(), terms.knock(), option, terms.rebate(), context);
        }
        boolean isOut = terms.knock() == Knock.OUT;
        DoubleKnockOut out = new DoubleKnockOut(
                terms.underlying(),
                terms.lower(),
                terms.upper(),
                expiry,
                terms.right(),
                terms.strike(),
                isOut ? 0 : 0 - terms.rebate(),
                isOut ? terms.rebate() : 0);
        return isOut
                ? ExpiryRules.until(expiry, out, out::pays, context)
                : ExpiryRules.until(expiry, Claims.sum(option, Claims.times(-1, out)), spot -> terms.rebate(), context);
    }

    static Optional<Claim> touch(DoubleTouch terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
        showBarriers(terms.lower(), terms.upper(), context);
        Optional<Observation> hit = firstHit(terms.lower(), terms.upper(), expiry, context);
        boolean isAtHit = terms.pays() == Touch.Pays.AT_HIT;
        Claim out = new DoubleKnockOut(
                terms.underlying(), terms.lower(), terms.upper(), expiry, null, 0, isAtHit ? 0 : 1, isAtHit ? 1 : 0);
        Claim claim =
                terms.pays() == Touch.Pays.AT_EXPIRY ? Claims.sum(new Cash(1, expiry), Claims.times(-1, out)) : out;
        return BarrierRules.touch(hit.orElse(null), claim, terms.pays(), terms.amount(), expiry, context);
    }

    private static Optional<Claim> discrete(
            DoubleBarrier terms, List<Instant> dates, European option, RuleContext context) {
        ProgramRun run = new ProgramRun(MonitoredPayoffs.doubleBarrier(terms, dates, option.expiry()), 1, context);
        int due = run.runDue(dates.size());
        boolean isKnockedIn = run.valueOf(MonitoredPayoffs.KNOCKED_IN) != 0;
        if (run.hasEnded()) {
            return Optional.empty();
        }
        if (due < dates.size() && !isKnockedIn) {
            return Optional.of(new ProgramClaim(terms.underlying(), run.rest(), terms.strike(), null));
        }
        return isKnockedIn || terms.knock() == Knock.OUT
                ? ExpiryRules.becomes(option, context)
                : ExpiryRules.cashAt(option.expiry(), terms.rebate(), context);
    }

    private static Optional<Observation> firstHit(double lower, double upper, Instant expiry, RuleContext context) {
        return Stream.of(context.firstHit(Direction.DOWN, lower, expiry), context.firstHit(Direction.UP, upper, expiry))
                .flatMap(Optional::stream)
                .min(Comparator.comparing(Observation::time));
    }

    private static void showBarriers(double lower, double upper, RuleContext context) {
        context.setState("lower", lower);
        context.setState("upper", upper);
        context.setState("knocked", false);
    }
}
