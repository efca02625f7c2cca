package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.EXPIRY;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Forward;
import dev.pawl.domain.product.Power;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Supershare;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.payoff.ExpiryPayoffs;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * The lifecycle rules for products that observe the spot only at expiry, and the expiry handling that other rules
 * share.
 */
final class ExpiryRules {
    private ExpiryRules() {}

    static Optional<Claim> forward(Forward terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
        Claim claim = new ForwardContract(terms.underlying(), terms.strike(), expiry);
        return until(expiry, claim, spot -> spot - terms.strike(), context);
    }

    static Optional<Claim> binary(Binary terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry(), terms.settlement());
        Digital option = new Digital(terms.underlying(), terms.right(), terms.strike(), expiry, terms.pays());
        return new ProgramRun(ExpiryPayoffs.digital(option), terms.amount(), context)
                .runAll(done -> Claims.times(terms.amount(), option));
    }

    static Optional<Claim> supershare(Supershare terms, RuleContext context) {
        Instant expiry = context.date(terms.expiry());
        DoubleFunction<Claim> above =
                level -> new Digital(terms.underlying(), Right.CALL, level, expiry, Binary.Pays.ASSET);
        Claim claim = new Portfolio(List.of(
                new Portfolio.Holding(1 / terms.lower(), above.apply(terms.lower())),
                new Portfolio.Holding(-1 / terms.lower(), above.apply(terms.upper()))));
        return until(
                expiry,
                claim,
                spot -> {
                    double since = context.subtractedSince(expiry);
                    return spot >= terms.lower() && spot <= terms.upper()
                            ? (spot + since) / (terms.lower() + since)
                            : 0;
                },
                context);
    }

    static Optional<Claim> power(Power terms, RuleContext context) {
        PayoffProgram payoff = terms.payoff(new ProgramDates(context));
        return new ProgramRun(payoff, 1, context)
                .runAll(done -> new PowerOption(
                        terms.underlying(),
                        terms.right(),
                        terms.strike(),
                        payoff.last().date()));
    }

    /** A European that some other product has turned into. */
    static Optional<Claim> becomes(European option, RuleContext context) {
        context.markResidual();
        return vanillaUntil(option.expiry(), option, option.right(), option.strike(), context);
    }

    static Optional<Claim> vanillaUntil(Instant expiry, Claim claim, Right right, double strike, RuleContext context) {
        return new ProgramRun(ExpiryPayoffs.vanilla(right, strike, expiry), 1, context).runAll(done -> claim);
    }

    /** The claim until expiry falls due; then the payoff on the spot observed. */
    static Optional<Claim> until(Instant expiry, Claim claim, DoubleUnaryOperator payoff, RuleContext context) {
        if (!context.isDue(expiry)) {
            return Optional.of(context.beforeExpiry(expiry, claim, payoff));
        }
        context.pay(expiry, payoff.applyAsDouble(context.observe(EXPIRY, expiry, "expired")), "payoff");
        return Optional.empty();
    }

    /** An amount that is already known, paid at expiry. */
    static Optional<Claim> cashAt(Instant expiry, double amount, RuleContext context) {
        if (!context.isDue(expiry)) {
            return Optional.of(new Cash(amount, expiry));
        }
        context.report(EXPIRY, expiry, null, "expired");
        context.pay(expiry, amount, "payoff");
        return Optional.empty();
    }
}
