package dev.pawl.pricing.model;

import dev.pawl.domain.market.ModelName;
import java.util.Arrays;

/**
 * dS/S = (r(t) - q(t)) dt + σ(t) dW, with σ(t) from the quoted vols at the claim's strike: Black and Scholes (1973),
 * with Merton's (1973) term structures. It leaves out the cost of skew. Internal.
 *
 * @param name another model's, where that comes to the same thing
 */
public record BlackScholes(@Override String name) implements AssetDynamics {
    public static final BlackScholes DYNAMICS = new BlackScholes(ModelName.BLACK_SCHOLES.text());

    @Override
    public AssetDynamics fittedTo(Market market, String symbol) {
        return this;
    }

    @Override
    public boolean isScaleInvariant() {
        return true;
    }

    @Override
    public boolean isLognormal() {
        return true;
    }

    @Override
    public double vol(Model model, double spot) {
        return model.vol(0);
    }

    @Override
    public void variances(Model model, double from, double to, double[] nodes, double scale, double[] out) {
        Arrays.fill(out, model.variance(from, to));
    }

    @Override
    public PathStep step(Model model, double from, double to) {
        double variance = model.variance(from, to);
        double deviation = Math.sqrt(variance);
        double drift = model.growth(to) - model.growth(from) - variance / 2;
        return (paths, out, variances) -> {
            double[] shocks = paths.shocks();
            Arrays.fill(variances, variance);
            for (int p = 0; p < out.length; p++) {
                out[p] = drift + deviation * shocks[p];
            }
        };
    }
}
