package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Profile;
import dev.pawl.pricing.engine.Slice;
import dev.pawl.pricing.grid.Slices;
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
    public Slice solve(European option, Model model) {
        double t = model.years(option.expiry());
        double step = 3e-3 * Math.sqrt(model.variance(t));
        Slice greeks = new BumpedSlice(
                model, each -> spot -> Profile.Point.of(at -> price(option, each, at), spot, step * spot));
        Slice present = new Slice() {
            @Override
            public Measures at(double spot) {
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
        return option.margined() ? Slices.undiscounted(present, model, t) : present;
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
