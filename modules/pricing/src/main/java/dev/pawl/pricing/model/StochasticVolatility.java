package dev.pawl.pricing.model;

import dev.pawl.pricing.heston.DriftlessFrame;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.QuadraticExponential;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import java.util.Arrays;
import java.util.OptionalDouble;

/** The family whose variance is a second factor, which follows Heston's process. Internal. */
public sealed interface StochasticVolatility extends AssetDynamics
        permits Heston, StochasticLocalVol, FrozenStochasticVol {
    /** The dynamics up to {@code horizon}. Whatever is fitted is fitted again to the model's time, spot and shifts. */
    TwoFactorDiffusion diffusion(Model model, double horizon);

    /** Those of the variance in that model. */
    HestonParameters parameters(Model model);

    /** The expected payoff of a call, with {@code sign} 1, or of a put, with -1, if it needs no grid. */
    OptionalDouble option(Model model, int sign, double strike, double time);

    @Override
    default boolean isScaleInvariant() {
        return false;
    }

    @Override
    default boolean isLognormal() {
        return false;
    }

    @Override
    default double vol(Model model, double spot) {
        double instant = 1e-6;
        double[] variance = new double[1];
        variances(model, 0, instant, new double[] {spot}, 1, variance);
        return Math.sqrt(variance[0] / instant);
    }

    /** Were the second factor at its mean. */
    @Override
    default void variances(Model model, double from, double to, double[] nodes, double scale, double[] out) {
        diffusion(model, to)
                .variances(
                        from, to, Arrays.stream(nodes).map(node -> node * scale).toArray(), out);
    }

    @Override
    default PathStep step(Model model, double from, double to) {
        return step(diffusion(model, to), from, to, model.growth(to) - model.growth(from));
    }

    /** A step over which the log of the forward gains {@code growth}. One from time zero starts the variance off. */
    static PathStep step(TwoFactorDiffusion diffusion, double from, double to, double growth) {
        QuadraticExponential scheme = diffusion.step(from, to);
        return (paths, out, variances) -> {
            if (from < 1e-12) {
                Arrays.fill(paths.secondFactor().variances, diffusion.heston().v0());
            }
            scheme.advance(paths.spots(), paths.shocks(), paths.ownShocks(), paths.secondFactor(), out, variances);
            for (int p = 0; p < out.length; p++) {
                out[p] += growth;
            }
        };
    }

    /** The frame in which a model's spot has no drift, after any dividend at {@code time}. */
    static DriftlessFrame frame(Model model, double time) {
        double retained = 1;
        double paid = 0;
        for (Model.Drop drop : model.dropsUpTo(time)) {
            retained *= 1 - drop.fraction();
            paid = paid * (1 - drop.fraction()) + drop.cash() * Math.exp(-model.growth(drop.time()));
        }
        double growth = Math.exp(model.growth(time));
        return new DriftlessFrame(growth * retained, growth * paid);
    }
}
