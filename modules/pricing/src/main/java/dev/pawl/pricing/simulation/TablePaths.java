package dev.pawl.pricing.simulation;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.program.AdjointRun;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One block of paths that {@link StepTables} drive, and the adjoint of their steps. Not thread-safe. */
final class TablePaths {
    private static final int BLOCK = NormalGenerator.BLOCK;
    private static final double[] ONES = PathBlock.column(1);

    /** Dividends stop a spot at this share of today's, which stands for zero. */
    private static final double FLOOR = 1e-12;

    private final StepTables tables;
    private final int assets;
    private final double[][] mixing;
    private final TabulatedNormals normals;
    private final BrownianBridge bridge;
    private final double[][][] independent;
    private final double[][][] shocks;

    /** By underlying and point: the log of the spot over today's, and where a date reads it the spot itself. */
    private final double[][][] logs;

    private final double[][][] spots;

    /** By underlying and point, where a dividend falls: the spot over today's, before it and after. */
    private final double[][][] beforeDrop;

    private final double[][][] afterDrop;
    private final double[] byLog = new double[BLOCK];
    private final double[] byShock = new double[BLOCK];
    private final double[] scratch = new double[BLOCK];
    private Kernels kernels = KernelSelector.scalar();

    /** {@code keyPoints} matter most to the payoff, and get the best dimensions. */
    TablePaths(StepTables tables, double[] times, int[] keyPoints, double[][] mixing, long seed) {
        this.tables = tables;
        this.mixing = mixing;
        assets = mixing.length;
        normals = new TabulatedNormals(seed, assets * tables.steps);
        bridge = new BrownianBridge(times, keyPoints);
        independent = new double[assets][tables.steps][BLOCK];
        shocks = assets == 1 ? independent : new double[assets][tables.steps][BLOCK];
        logs = new double[assets][tables.steps + 1][BLOCK];
        spots = new double[assets][tables.steps + 1][0];
        beforeDrop = new double[assets][tables.steps + 1][0];
        afterDrop = new double[assets][tables.steps + 1][0];
        for (int a = 0; a < assets; a++) {
            for (int point : tables.points) {
                spots[a][point] = new double[BLOCK];
            }
            for (int s = 0; s < tables.steps; s++) {
                if (tables.drops[a][s]) {
                    beforeDrop[a][s + 1] = new double[BLOCK];
                    afterDrop[a][s + 1] = new double[BLOCK];
                }
            }
        }
    }

    /** Draws the shocks of one block of a sequence. */
    void draw(int sequence, int block) {
        Cancellation.check();
        kernels = KernelSelector.forWork(assets * tables.steps * BLOCK);
        double[][] drawn = normals.block(sequence, block);
        for (int a = 0; a < assets; a++) {
            bridge.shocks(drawn, a, assets, independent[a]);
        }
        for (int s = 0; s < tables.steps && assets > 1; s++) {
            for (int a = 0; a < assets; a++) {
                scale(mixing[a][0], independent[0][s], shocks[a][s]);
                for (int k = 1; k < assets; k++) {
                    addScaled(mixing[a][k], independent[k][s], shocks[a][s]);
                }
            }
        }
    }

    /** The levels that one of the program's dates reads. */
    double[] spots(int date, int asset) {
        return spots[asset][tables.points[date]];
    }

    /** Runs one underlying on the present shocks. */
    void simulate(int asset, double[] coefficients) {
        for (int s = 0; s < tables.steps; s++) {
            double[] next = logs[asset][s + 1];
            int table = tables.tableAt(asset, s);
            if (tables.nodes[asset] == 1) {
                exactStep(coefficients[table], coefficients[table + 1], logs[asset][s], shocks[asset][s], next);
            } else {
                step(asset, s, coefficients, next);
            }
            if (tables.drops[asset][s]) {
                drop(asset, s, coefficients, next);
            }
            double[] levels = spots[asset][s + 1];
            if (levels.length > 0) {
                System.arraycopy(next, 0, levels, 0, BLOCK);
                kernels.exp(levels, 0, BLOCK);
                scale(coefficients[StepTables.SPOT], levels, levels);
            }
        }
    }

    /**
     * Adds the block's derivatives in one underlying's coefficients to {@code gradient}.
     *
     * @param byMixing if present, gains those in that underlying's row of the mixing matrix
     */
    void reverse(int asset, double[] coefficients, AdjointRun payoff, double[] gradient, double @Nullable [] byMixing) {
        Arrays.fill(byLog, 0);
        int date = tables.points.length - 1;
        for (int s = tables.steps - 1; s >= 0; s--) {
            for (; date >= 0 && tables.points[date] == s + 1; date--) {
                double[] levels = spots[asset][s + 1];
                double[] bySpot = payoff.bySpot(date, asset);
                for (int p = 0; p < BLOCK; p++) {
                    byLog[p] += bySpot[p] * levels[p];
                }
                gradient[StepTables.SPOT] += kernels.dot(bySpot, 0, levels, 0, BLOCK) / coefficients[StepTables.SPOT];
            }
            if (tables.drops[asset][s]) {
                reverseDrop(asset, s, coefficients, gradient);
            }
            int table = tables.tableAt(asset, s);
            if (tables.nodes[asset] == 1) {
                gradient[table] += sum(byLog);
                gradient[table + 1] += kernels.dot(byLog, 0, shocks[asset][s], 0, BLOCK);
                scale(coefficients[table + 1], byLog, byShock);
            } else {
                reverseStep(asset, s, coefficients, gradient);
            }
            for (int k = 0; byMixing != null && k < assets; k++) {
                byMixing[k] += kernels.dot(byShock, 0, independent[k][s], 0, BLOCK);
            }
        }
    }

    /** Beyond its ends a table is flat. */
    private void step(int asset, int step, double[] t, double[] next) {
        double[] from = logs[asset][step];
        double[] z = shocks[asset][step];
        double[] position = positions(asset, step);
        int table = tables.tableAt(asset, step);
        for (int p = 0; p < BLOCK; p++) {
            int node = (int) position[p];
            double share = position[p] - node;
            int i = table + 3 * node;
            double below = t[i] + z[p] * (t[i + 1] + z[p] * t[i + 2]);
            double above = t[i + 3] + z[p] * (t[i + 4] + z[p] * t[i + 5]);
            next[p] = from[p] + below + share * (above - below);
        }
    }

    private void reverseStep(int asset, int step, double[] t, double[] gradient) {
        double[] shock = shocks[asset][step];
        double[] position = positions(asset, step);
        double last = lastPosition(asset);
        double perSpacing = 1 / tables.spacing[asset][step];
        int table = tables.tableAt(asset, step);
        for (int p = 0; p < BLOCK; p++) {
            double seed = byLog[p];
            if (seed == 0) {
                // The path has ended, as about half of a note's have.
                byShock[p] = 0;
                continue;
            }
            int node = (int) position[p];
            double share = position[p] - node;
            double z = shock[p];
            int i = table + 3 * node;
            double above = seed * share;
            double below = seed - above;
            gradient[i] += below;
            gradient[i + 1] += below * z;
            gradient[i + 2] += below * z * z;
            gradient[i + 3] += above;
            gradient[i + 4] += above * z;
            gradient[i + 5] += above * z * z;
            byShock[p] = below * (t[i + 1] + 2 * z * t[i + 2]) + above * (t[i + 4] + 2 * z * t[i + 5]);
            if (position[p] > 0 && position[p] < last) {
                byLog[p] +=
                        seed * perSpacing * (t[i + 3] - t[i] + z * (t[i + 4] - t[i + 1] + z * (t[i + 5] - t[i + 2])));
            }
        }
    }

    /** Each path's place in a step's table, in nodes. */
    private double[] positions(int asset, int step) {
        double[] from = logs[asset][step];
        double[] out = scratch;
        double lowest = tables.lowest[asset][step];
        double perSpacing = 1 / tables.spacing[asset][step];
        double last = lastPosition(asset);
        for (int p = 0; p < BLOCK; p++) {
            out[p] = Math.min(Math.max((from[p] - lowest) * perSpacing, 0), last);
        }
        return out;
    }

    private double lastPosition(int asset) {
        return Math.nextDown(tables.nodes[asset] - 1.0);
    }

    private void drop(int asset, int step, double[] coefficients, double[] next) {
        double cash = coefficients[tables.dividendAt(asset, step)];
        double kept = coefficients[tables.dividendAt(asset, step) + 1];
        double[] before = beforeDrop[asset][step + 1];
        double[] after = afterDrop[asset][step + 1];
        System.arraycopy(next, 0, before, 0, BLOCK);
        kernels.exp(before, 0, BLOCK);
        for (int p = 0; p < BLOCK; p++) {
            after[p] = Math.max(before[p] * kept - cash, FLOOR);
        }
        System.arraycopy(after, 0, next, 0, BLOCK);
        kernels.log(next, 0, BLOCK);
    }

    private void reverseDrop(int asset, int step, double[] coefficients, double[] gradient) {
        int at = tables.dividendAt(asset, step);
        double[] before = beforeDrop[asset][step + 1];
        double[] after = afterDrop[asset][step + 1];
        for (int p = 0; p < BLOCK; p++) {
            scratch[p] = byLog[p] / after[p] * Math.min((after[p] - FLOOR) * 1e300, 1);
        }
        gradient[at] -= sum(scratch);
        gradient[at + 1] += kernels.dot(scratch, 0, before, 0, BLOCK);
        double kept = coefficients[at + 1];
        for (int p = 0; p < BLOCK; p++) {
            byLog[p] = scratch[p] * before[p] * kept;
        }
    }

    double sum(double[] column) {
        return kernels.dot(column, 0, ONES, 0, BLOCK);
    }

    private static void exactStep(double drift, double deviation, double[] from, double[] shocks, double[] next) {
        for (int p = 0; p < BLOCK; p++) {
            next[p] = from[p] + drift + deviation * shocks[p];
        }
    }

    private static void scale(double factor, double[] x, double[] out) {
        for (int p = 0; p < BLOCK; p++) {
            out[p] = factor * x[p];
        }
    }

    private static void addScaled(double factor, double[] x, double[] sum) {
        for (int p = 0; p < BLOCK; p++) {
            sum[p] += factor * x[p];
        }
    }
}
