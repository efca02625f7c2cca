package dev.pawl.pricing.analytic;

import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A pricer whose price is an exact formula in the spot. Theta comes from the Black-Scholes equation. */
interface ClosedForm<C extends SingleAssetClaim> extends OneFactorPricer<C> {
    /** The price as a function of the spot. Work that does not depend on the spot is done once, here. */
    UnaryOperator<Dual> formula(C claim, DualModel curves);

    /** False where the price is not a present value, so that it does not grow at the rate of interest. */
    default boolean isDiscounted(C claim, double spot) {
        return true;
    }

    @Override
    default Optional<String> refusal(C claim, Model model) {
        return cashDividends(model, model.years(claim.horizon()));
    }

    @Override
    default double reach() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    default SpotSlice solve(C claim, Model model) {
        UnaryOperator<Dual> formula = formula(claim, new DualModel(model));
        return spot -> {
            Dual price = formula.apply(Dual.spot(spot));
            double funded = isDiscounted(claim, spot) ? price.value() : 0;
            double theta = model.theta(spot, funded, price.delta(), price.gamma());
            return new PriceAndGreeks(price.value(), price.delta(), price.gamma(), price.vega(), theta, price.rho());
        };
    }

    static Optional<String> cashDividends(Model model, double until) {
        return model.hasCashDividends(until)
                ? Optional.of("has no exact formula with cash dividends")
                : Optional.empty();
    }

    /** Refuses term structures and discrete dividends, under which the reflection principle fails. */
    static Optional<String> unlessFlat(Model model, double until) {
        if (!model.dropsUpTo(until).isEmpty()) {
            return Optional.of("has no exact formula with discrete dividends");
        }
        return model.isFlat(until)
                ? Optional.empty()
                : Optional.of("has no exact formula when the rate or the vol changes before expiry");
    }

    /**
     * For a claim on returns after {@code start}, to which earlier cash dividends matter only through the forward, so
     * long as the spot is all but sure to cover them.
     */
    static Optional<String> cashDividendsAfter(Model model, double start, double until) {
        if (model.dropsUpTo(until).stream().anyMatch(drop -> drop.cash() > 0 && drop.time() > start)) {
            return Optional.of("has no exact formula with cash dividends after the start");
        }
        double paid = 1 - model.forward(start) / (model.spot() * Math.exp(model.growth(start)) * model.retained(start));
        double variance = model.variance(start);
        return model.hasCashDividends(start) && Math.log(paid) > -6 * Math.sqrt(variance) - variance / 2
                ? Optional.of("has no exact formula when cash dividends may use up the spot")
                : Optional.empty();
    }
}
