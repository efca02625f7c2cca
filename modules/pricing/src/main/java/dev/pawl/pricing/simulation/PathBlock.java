package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.heston.QuadraticExponential;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.PathState;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One block of simulated paths. The same random numbers are reused for the base and for every bumped scenario. */
final class PathBlock {
    private static final int BLOCK = NormalGenerator.BLOCK;

    private final SamplingSettings sampling;
    private final NormalGenerator draws;
    private final BrownianBridge bridge;
    private final int assets;
    private final int steps;
    private final double[][][] independent;
    private final double[][][] shocks;
    private final int[] withSecondFactor;
    private final double[][][] ownShocks;
    private final QuadraticExponential.Columns secondFactor;
    /** The first underlying's log returns and their variances, by step. */
    private final double[][] logReturns;

    private final double[][] variances;
    /** By underlying and point; empty where there is no second factor. */
    private final double[][][] factors;

    private final double[][][] spots;
    private final double[][][] beforeDrop;
    private final Model.@Nullable Drop[][] drops;
    private final Map<Direction, double[][]> excursions = new TreeMap<>();
    private final int[] stops = new int[BLOCK];
    private Kernels kernels = KernelSelector.scalar();
    private PathScenario scenario;
    private double @Nullable [][] mixed;

    PathBlock(PathScenario base, SamplingSettings sampling) {
        scenario = base;
        this.sampling = sampling;
        assets = base.models().size();
        steps = base.steps();
        withSecondFactor = base.withSecondFactor();
        draws = new NormalGenerator(sampling, (assets + withSecondFactor.length) * steps);
        ownShocks = new double[assets][steps][0];
        factors = new double[assets][steps + 1][0];
        for (int a : withSecondFactor) {
            ownShocks[a] = new double[steps][BLOCK];
            factors[a] = new double[steps + 1][BLOCK];
        }
        secondFactor = new QuadraticExponential.Columns(withSecondFactor.length == 0 ? 0 : BLOCK);
        logReturns = new double[steps][BLOCK];
        variances = new double[steps][BLOCK];

        bridge = new BrownianBridge(base.times());
        independent = new double[assets][steps][BLOCK];
        shocks = assets == 1 ? independent : new double[assets][steps][BLOCK];
        spots = new double[assets][steps + 1][BLOCK];
        beforeDrop = new double[assets][][];
        drops = new Model.Drop[assets][steps + 1];
        for (int a = 0; a < assets; a++) {
            beforeDrop[a] = spots[a].clone();
            for (Model.Drop drop : base.models().get(a).dropsUpTo(base.times()[steps])) {
                drops[a][base.point(drop.time())] = drop;
                beforeDrop[a][base.point(drop.time())] = new double[BLOCK];
            }
        }
        Arrays.fill(stops, steps);
    }

    /** Paths of the present scenario on other random numbers. */
    PathBlock independent() {
        return new PathBlock(scenario, sampling.independent());
    }

    /** Moves on to the next block of a batch. */
    void draw(int batch) {
        Cancellation.check();
        double[][] normals = draws.next(batch);
        int stride = assets + withSecondFactor.length;
        for (int a = 0; a < assets; a++) {
            bridge.shocks(normals, a, stride, independent[a]);
        }
        for (int k = 0; k < withSecondFactor.length; k++) {
            bridge.shocks(normals, assets + k, stride, ownShocks[withSecondFactor[k]]);
        }
        excursions.values().forEach(this::drawExcursions);
        mixed = null;
    }

    void simulate(PathScenario next) {
        scenario = next;
        kernels = KernelSelector.forWork(assets * steps * BLOCK);
        if (assets > 1 && !Arrays.equals(mixed, next.mixing())) {
            mix(next.mixing());
        }
        // The first underlying goes last, so that its steps are the ones kept.
        for (int a = assets - 1; a >= 0; a--) {
            Arrays.fill(spots[a][0], next.models().get(a).spot());

            for (int s = 0; s < steps; s++) {
                double[] level = beforeDrop[a][s + 1];
                double[] previous = spots[a][s];
                next.move(a, s)
                        .advance(
                                new PathState(previous, shocks[a][s], ownShocks[a][s], secondFactor),
                                logReturns[s],
                                variances[s]);
                System.arraycopy(secondFactor.variances, 0, factors[a][s + 1], 0, factors[a][s + 1].length);
                System.arraycopy(logReturns[s], 0, level, 0, BLOCK);
                kernels.exp(level, 0, BLOCK);
                for (int p = 0; p < BLOCK; p++) {
                    level[p] *= previous[p];
                }
                Model.Drop drop = drops[a][s + 1];
                for (int p = 0; drop != null && p < BLOCK; p++) {
                    spots[a][s + 1][p] = drop.exPrice(level[p]);
                }
            }
        }
    }

    PathScenario scenario() {
        return scenario;
    }

    Kernels kernels() {
        return kernels;
    }

    /** The last point of the grid. */
    int last() {
        return steps;
    }

    /** The point of the grid that is at this date. */
    int point(Instant date) {
        return scenario.point(scenario.models().get(0).years(date));
    }

    /** The spots at a point, after any dividend there. */
    double[] spots(int asset, int point) {
        return spots[asset][point];
    }

    double[] beforeDrop(int asset, int point) {
        return beforeDrop[asset][point];
    }

    /** The standard normal shocks of an underlying over a step. */
    double[] shocks(int asset, int step) {
        return shocks[asset][step];
    }

    /** The first underlying's log returns over a step, before any dividend. */
    double[] logReturns(int step) {
        return logReturns[step];
    }

    /** The variance that each of those was drawn with. */
    double[] variances(int step) {
        return variances[step];
    }

    /** An underlying's second factor, at a point after the first. */
    double[] secondFactor(int asset, int point) {
        return factors[asset][point];
    }

    /** The point at which each path of the base scenario ends; an early exercise writes it. */
    int[] stops() {
        return stops;
    }

    /** Fills {@code out} with the furthest that the first underlying goes during a step, drawn from its bridge. */
    void furthest(Direction direction, int step, double[] out) {
        double[] excursion =
                excursions.computeIfAbsent(direction, unused -> drawExcursions(new double[steps][BLOCK]))[step];
        double[] move = logReturns[step];
        double[] variance = variances[step];
        int sign = direction.sign();
        for (int p = 0; p < BLOCK; p++) {
            out[p] = (move[p] + sign * Math.sqrt(move[p] * move[p] + variance[p] * excursion[p])) / 2;
        }
        kernels.exp(out, 0, BLOCK);
        double[] from = spots[0][step];
        double[] to = spots[0][step + 1];
        for (int p = 0; p < BLOCK; p++) {
            out[p] = sign * Math.max(sign * out[p] * from[p], sign * to[p]);
        }
    }

    private double[][] drawExcursions(double[][] bySteps) {
        for (double[] block : bySteps) {
            draws.chiSquared(block, kernels);
        }
        return bySteps;
    }

    private void mix(double[][] mixing) {
        for (int a = 0; a < assets; a++) {
            for (int s = 0; s < steps; s++) {
                Arrays.fill(shocks[a][s], 0);
                for (int k = 0; k < assets; k++) {
                    kernels.axpy(mixing[a][k], independent[k][s], 0, shocks[a][s], 0, BLOCK);
                }
            }
        }
        mixed = mixing;
    }

    /** A column that holds one value for every path. */
    static double[] column(double value) {
        double[] column = new double[BLOCK];
        Arrays.fill(column, value);
        return column;
    }
}
