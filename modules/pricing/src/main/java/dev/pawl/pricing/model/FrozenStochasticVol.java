package dev.pawl.pricing.model;

import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import java.util.OptionalDouble;

/**
 * A stochastic vol as it is in one model, however the model that it is then used in has been bumped. Its variance starts
 * at the time of the model that it was fitted in, so it serves only from then on.
 */
record FrozenStochasticVol(StochasticVolatility source, Model fitted) implements StochasticVolatility {
    @Override
    public String name() {
        return source.name();
    }

    @Override
    public AssetDynamics fittedTo(Market market, String symbol) {
        return this;
    }

    @Override
    public AssetDynamics frozenAt(Model model) {
        return this;
    }

    @Override
    public HestonParameters parameters(Model model) {
        return source.parameters(fitted);
    }

    @Override
    public TwoFactorDiffusion diffusion(Model model, double horizon) {
        return source.diffusion(fitted, horizon);
    }

    @Override
    public OptionalDouble option(Model model, int sign, double strike, double time) {
        return OptionalDouble.empty();
    }

    @Override
    public PathStep step(Model model, double from, double to) {
        double offset = model.years(fitted.now());
        return StochasticVolatility.step(
                source.diffusion(fitted, to - offset),
                Math.max(from - offset, 0),
                to - offset,
                model.growth(to) - model.growth(from));
    }
}
