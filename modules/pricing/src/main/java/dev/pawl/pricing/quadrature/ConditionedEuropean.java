package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.SpotSlices;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.SpotDistribution;
import java.util.Optional;

/** Europeans under cash dividends, from the {@link SpotDistribution} at expiry. */
public final class ConditionedEuropean implements OneFactorPricer<European> {
    /** The share of the spot that the error must stay under for this to be the default. */
    private static final double TOLERANCE = 1e-6;

    @Override
    public Optional<String> refusal(European option, Model model) {
        double t = model.years(option.expiry());
        return option.strike() > 0 && model.variance(t) > 1e-10 && error(model, t) < 1e-3
                ? Optional.empty()
                : Optional.of("needs a strike, some vol, and cash dividends that are small beside the spot");
    }

    @Override
    public boolean meetsTolerances(European option, Market market) {
        return isAccurate(option, market.model(option));
    }

    public boolean isAccurate(European option, Model model) {
        return refusal(option, model).isEmpty() && error(model, model.years(option.expiry())) <= TOLERANCE;
    }

    @Override
    public SpotSlice solve(European option, Model model) {
        double t = model.years(option.expiry());
        double step = 3e-3 * Math.sqrt(model.variance(t));
        SpotSlice greeks = new BumpedSlice(
                model, each -> spot -> PriceProfile.Point.of(at -> price(option, each, at), spot, step * spot));
        SpotSlice present = new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return greeks.at(spot);
            }

            @Override
            public double price(double spot) {
                return ConditionedEuropean.price(option, model, spot);
            }

            @Override
            public double error(double spot) {
                return ConditionedEuropean.error(model.withSpot(spot), t) * spot;
            }
        };
        return option.margined() ? SpotSlices.undiscounted(present, model, t) : present;
    }

    private static double price(European option, Model model, double spot) {
        double t = model.years(option.expiry());
        return model.discount(t)
                * Math.max(
                        SpotDistribution.of(model, spot, 0, t)
                                .option(option.right().sign(), option.strike()),
                        0);
    }

    private static double error(Model model, double t) {
        return SpotDistribution.of(model, model.spot(), 0, t).error();
    }
}
