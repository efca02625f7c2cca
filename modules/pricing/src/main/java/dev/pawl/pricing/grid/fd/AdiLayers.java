package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.heston.AdiScheme;
import dev.pawl.pricing.heston.DriftlessFrame;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.stream.Stream;

/**
 * Steps back functions of the spot and its stochastic variance that obey one equation between a claim's dates, one <i>layer</i> for each state of the claim. A layer is held by price and then by variance, and is discounted to today. Not thread-safe.
 */
final class AdiLayers {
    /** Those of a {@link DriftlessFrame}. */
    final double[] prices;

    final int columns;

    private final Model model;
    private final TwoFactorDiffusion diffusion;
    private final AdiScheme scheme;
    private final double[] spots;
    private final double[] variances;
    private final double[] noDrift;
    private final double[][] noSource;

    /** {@code horizon} is the claim's, in years. */
    AdiLayers(Model model, double horizon, AdiMesh mesh, int fineness) {
        this.model = model;
        diffusion = ((StochasticVolatility) model.dynamics()).diffusion(model, horizon);
        prices = mesh.prices(fineness);
        double[] ratios = mesh.variances().nodes(AdiMesh.VARIANCE_INTERVALS * fineness);
        columns = ratios.length;
        scheme = new AdiScheme(diffusion.heston(), prices, ratios);
        spots = new double[prices.length];
        variances = new double[prices.length];
        noDrift = new double[prices.length];
        noSource = new double[prices.length][columns];
    }

    /** The spot at each price, after any dividend at that time. */
    double[] spots(double time) {
        double[] found = new double[prices.length];
        StochasticVolatility.frame(model, time).spots(prices, found);
        return found;
    }

    /** {@code isRough} says that the layers start with a kink or a jump. */
    void stepBack(double[][][] layers, double late, double early, int count, boolean isRough) {
        double[] ends = AdiMesh.stepEnds(late, early, count, isRough, diffusion);
        for (int k = 1; k <= count; k++) {
            Cancellation.check();
            DriftlessFrame frame = StochasticVolatility.frame(model, (ends[k] + ends[k - 1]) / 2);
            frame.spots(prices, spots);
            diffusion.variances(ends[k], ends[k - 1], spots, variances);
            frame.toPriceVariances(spots, variances);
            scheme.prepare(ends[k], ends[k - 1], variances, noDrift);
            for (double[][] layer : layers) {
                scheme.step(layer, noSource, null, isRough && k == 1);
            }
        }
    }

    /** A layer that has been stepped back to now. */
    GridSolution today(double[][] layer) {
        double[] values = Stream.of(layer).mapToDouble(row -> row[columns / 2]).toArray();
        return GridSolution.held(new GridSolution.Curve(0, prices, values), 0, null);
    }
}
