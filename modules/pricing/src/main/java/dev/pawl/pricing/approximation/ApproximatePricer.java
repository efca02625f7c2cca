package dev.pawl.pricing.approximation;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * The base of the approximate pricing formulas. None comes with a useful error bound, so the error is measured, for
 * each trade, against the engine that Pawl would choose for it by default. That makes a full valuation as slow as that
 * engine's; the price alone stays quick.
 */
abstract class ApproximatePricer<C extends ContingentClaim> {
    /** The price, or an {@link UnpriceableException} whose message is the reason for refusing. */
    abstract double price(C claim, Market market);

    /** This formula as a pricer, whose error is its distance from what {@code best} gives. */
    final Pricer<C> measuredAgainst(BiFunction<Claim, Market, Result> best) {
        return new Pricer<>() {
            @Override
            public double price(C claim, Market market) {
                return ApproximatePricer.this.price(claim, market);
            }

            @Override
            public Optional<String> refusal(C claim, Market market) {
                try {
                    price(claim, market);
                    return Optional.empty();
                } catch (UnpriceableException refused) {
                    return Optional.ofNullable(refused.getMessage());
                }
            }

            @Override
            public boolean meetsTolerances(C claim, Market market) {
                return false;
            }

            @Override
            public Estimate value(C claim, Market market) {
                BumpedGreeks bumped = new BumpedGreeks(market, moved -> price(claim, moved));
                double error = error(bumped.price(), best.apply(claim, market));
                return new Estimate(bumped.price(), error, bumped.greeks(claim.underlyings(), claim.nextDate()), null);
            }
        };
    }

    static double error(double price, Result best) {
        if (best instanceof Result.Unpriced unpriced) {
            throw new UnpriceableException("the approximation's error cannot be measured: " + unpriced.reason());
        }
        Estimate truth = ((Result.Priced) best).estimate();
        return Math.abs(price - truth.price()) + truth.error();
    }

    static void require(boolean holds, String refusal) {
        if (!holds) {
            throw new UnpriceableException(refusal);
        }
    }

    /** An approximation for a claim on one underlying. */
    abstract static class SingleAsset<C extends SingleAssetClaim> extends ApproximatePricer<C> {
        abstract double price(C claim, Model model);

        @Override
        final double price(C claim, Market market) {
            return price(claim, market.model(claim));
        }
    }
}
