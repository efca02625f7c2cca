package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.EXPIRY;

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
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/** Products that look at the spot once, at expiry, and the endings that other rules share. */
final class ExpiryRules {
    private ExpiryRules() {}

    static Optional<Claim> forward(Forward terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        Claim claim = new ForwardContract(terms.underlying(), terms.strike(), expiry);
        return until(expiry, claim, spot -> spot - terms.strike(), story);
    }

    static Optional<Claim> binary(Binary terms, Story story) {
        Instant expiry = story.date(terms.expiry(), terms.settlement());
        Claim claim = new Digital(terms.underlying(), terms.right(), terms.strike(), expiry, terms.pays());
        return until(
                expiry,
                Claims.times(terms.amount(), claim),
                spot -> {
                    double each = terms.pays() == Binary.Pays.CASH ? 1 : spot + story.subtractedSince(expiry);
                    return terms.right().intrinsic(spot, terms.strike()) > 0 ? terms.amount() * each : 0;
                },
                story);
    }

    static Optional<Claim> supershare(Supershare terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        DoubleFunction<Claim> above =
                level -> new Digital(terms.underlying(), Right.CALL, level, expiry, Binary.Pays.ASSET);
        Claim claim = new Portfolio(List.of(
                new Portfolio.Holding(1 / terms.lower(), above.apply(terms.lower())),
                new Portfolio.Holding(-1 / terms.lower(), above.apply(terms.upper()))));
        return until(
                expiry,
                claim,
                spot -> {
                    double since = story.subtractedSince(expiry);
                    return spot >= terms.lower() && spot <= terms.upper()
                            ? (spot + since) / (terms.lower() + since)
                            : 0;
                },
                story);
    }

    static Optional<Claim> power(Power terms, Story story) {
        Instant expiry = story.date(terms.expiry());
        Claim claim = new PowerOption(terms.underlying(), terms.right(), terms.strike(), expiry);
        return until(expiry, claim, spot -> Math.pow(terms.right().intrinsic(spot, terms.strike()), 2), story);
    }

    /** A European that some other product has turned into. */
    static Optional<Claim> becomes(European option, Story story) {
        story.becomesPlain();
        return vanillaUntil(option.expiry(), option, option.right(), option.strike(), story);
    }

    static Optional<Claim> vanillaUntil(Instant expiry, Claim claim, Right right, double strike, Story story) {
        return until(expiry, claim, spot -> right.intrinsic(spot, strike), story);
    }

    /** The claim until expiry falls due; then the payoff on the spot observed. */
    static Optional<Claim> until(Instant expiry, Claim claim, DoubleUnaryOperator payoff, Story story) {
        if (!story.isDue(expiry)) {
            Double known = story.knownBefore(expiry);
            if (known == null) {
                return Optional.of(claim);
            }
            story.becomesPlain();
            return Optional.of(new Cash(payoff.applyAsDouble(known), expiry));
        }
        story.pay(expiry, payoff.applyAsDouble(story.observe(EXPIRY, expiry, "expired")), "payoff");
        return Optional.empty();
    }

    /** An amount that is already known, paid at expiry. */
    static Optional<Claim> cashAt(Instant expiry, double amount, Story story) {
        if (!story.isDue(expiry)) {
            return Optional.of(new Cash(amount, expiry));
        }
        story.tell(EXPIRY, expiry, null, "expired");
        story.pay(expiry, amount, "payoff");
        return Optional.empty();
    }
}
