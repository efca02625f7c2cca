package dev.pawl.pricing.simulation;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.simd.KernelSelector;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A simulation's time grid, and the tables that step each underlying over it. A step takes y, the log of the spot over today's, to y + a + b z + c z² for a standard normal z, with a, b and c interpolated in y. That is the derivative-free scheme of weak order two in Kloeden and Platen (1992), with a set so that the forward is exact. Under lognormal dynamics it is exact.
 *
 * <p>All that a market says of an underlying is in one array of coefficients, whose layout is the same for any market close to the first. An adjoint run gives the price's gradient in that array, and so every Greek. Immutable.
 */
final class StepTables {
    /** Where today's spot is in the coefficients. */
    static final int SPOT = 0;

    /** Where the vol is that widens a thinned program's checks. Each step's follow: its dividend's cash over the spot, the share that it keeps, and its table. */
    static final int BARRIER_VOL = 1;

    private static final int NODES = 32;

    /** How far a table reaches below and above the forward, in standard deviations. */
    private static final double BELOW = 5;

    private static final double ABOVE = 3;

    /** A smaller dividend than this share of the spot moves to the nearest point, where steps are short anyway. */
    private static final double LARGE_DIVIDEND = 0.02;

    final int steps;

    /** 1 for an underlying whose steps do not depend on its spot. */
    final int[] nodes;

    /** By underlying and step, the y of the first node and the nodes' spacing. */
    final double[][] lowest;

    final double[][] spacing;

    /** By underlying and step, whether a dividend follows it. */
    final boolean[][] drops;

    /** For each of the program's dates, its point on the grid. */
    final int[] points;

    private final Instant now;
    private final double[] barriers;

    /** The times that must be points, from zero, and the point of each. */
    private final double[] keys;

    private final int[] keyPoints;

    /** By underlying and dividend, the step that it follows. */
    private final int[][] dropSteps;

    /** {@code stepsPerRootYear} sets the steps of dynamics that are not lognormal, which are even in the root of time. {@code barriers} are by underlying, and only for a thinned program. */
    StepTables(List<Model> models, List<Instant> dates, double stepsPerRootYear, double... barriers) {
        this.barriers = barriers;
        now = models.get(0).now();
        double[] dateTimes = dates.stream().mapToDouble(models.get(0)::years).toArray();
        double horizon = dateTimes[dateTimes.length - 1];
        boolean isExact = models.stream().allMatch(model -> model.dynamics().isLognormal());
        keys = keys(models, dateTimes, isExact);
        keyPoints = new int[keys.length];
        for (int k = 1; k < keys.length; k++) {
            keyPoints[k] = keyPoints[k - 1]
                    + (isExact
                            ? 1
                            : (int) Math.max(
                                    Math.ceil(stepsPerRootYear
                                                    * (Math.sqrt(keys[k] / Math.min(horizon, 1))
                                                            - Math.sqrt(keys[k - 1] / Math.min(horizon, 1)))
                                            - 0.2),
                                    1));
        }
        steps = keyPoints[keys.length - 1];
        points = Arrays.stream(dateTimes)
                .mapToInt(time -> keyPoints[Arrays.binarySearch(keys, time)])
                .toArray();
        nodes = models.stream()
                .mapToInt(model -> model.dynamics().isLognormal() ? 1 : NODES)
                .toArray();
        lowest = new double[models.size()][steps];
        spacing = new double[models.size()][steps];
        drops = new boolean[models.size()][steps];
        dropSteps = new int[models.size()][];
        double[] times = times(now);
        for (int a = 0; a < models.size(); a++) {
            Model model = models.get(a);
            for (int s = 0; s < steps && nodes[a] > 1; s++) {
                double deviation = Math.max(Math.sqrt(model.variance(Math.max(times[s], times[1] / 4))), 1e-4);
                lowest[a][s] =
                        StrictMath.log(Math.max(model.forward(times[s]) / model.spot(), 0.05)) - BELOW * deviation;
                spacing[a][s] = (BELOW + ABOVE) * deviation / (NODES - 1);
            }
            dropSteps[a] = model.dropsUpTo(horizon).stream()
                    .mapToInt(drop -> nearestPoint(drop.time(), times) - 1)
                    .toArray();
            for (int step : dropSteps[a]) {
                drops[a][step] = true;
            }
        }
    }

    /** The grid as seen from a time before the first date, with the same number of steps between its dates. */
    double[] times(Instant from) {
        double elapsed = Years.between(now, from);
        double[] times = new double[steps + 1];
        for (int k = 1; k < keys.length; k++) {
            double start = Math.sqrt(times[keyPoints[k - 1]]);
            double end = Math.sqrt(keys[k] - elapsed);
            int count = keyPoints[k] - keyPoints[k - 1];
            for (int i = 1; i < count; i++) {
                double root = start + (end - start) * i / count;
                times[keyPoints[k - 1] + i] = root * root;
            }
            times[keyPoints[k]] = keys[k] - elapsed;
        }
        return times;
    }

    boolean isExact() {
        return Arrays.stream(nodes).allMatch(count -> count == 1);
    }

    /** Years to the first time that must be a point. */
    double firstKey() {
        return keys[1];
    }

    /** Where a step's dividend is in the coefficients. */
    int dividendAt(int asset, int step) {
        return BARRIER_VOL + 1 + step * (2 + 3 * nodes[asset]);
    }

    /** Where a step's table is: a, b and c for each node in turn. */
    int tableAt(int asset, int step) {
        return dividendAt(asset, step) + 2;
    }

    /** One underlying's coefficients. The model must have the first one's dividend dates. */
    double[] coefficients(int asset, Model model) {
        double[] times = times(model.now());
        double[] out = new double[dividendAt(asset, steps)];
        AssetDynamics dynamics = model.dynamics().frozenAt(model);
        out[SPOT] = model.spot();
        out[BARRIER_VOL] = barriers.length == 0 ? 0 : BarrierVols.volAt(barriers[asset], model, times[steps]);
        for (int s = 0; s < steps; s++) {
            out[dividendAt(asset, s) + 1] = 1;
            double growth = model.growth(times[s + 1]) - model.growth(times[s]);
            if (nodes[asset] == 1) {
                double variance = model.variance(times[s], times[s + 1]);
                out[tableAt(asset, s)] = growth - variance / 2;
                out[tableAt(asset, s) + 1] = Math.sqrt(variance);
            } else {
                int step = s;
                fillTable(
                        asset,
                        s,
                        growth,
                        logs -> {
                            double[] variances = new double[logs.length];
                            dynamics.variances(model, times[step], times[step + 1], exp(logs), model.spot(), variances);
                            return variances;
                        },
                        out);
            }
        }
        for (int d = 0; d < dropSteps[asset].length; d++) {
            Model.Drop drop = model.drops().get(d);
            int at = dividendAt(asset, dropSteps[asset][d]);
            double carried = Math.exp(model.growth(times[dropSteps[asset][d] + 1]) - model.growth(drop.time()));
            out[at] = out[at] * (1 - drop.fraction()) + drop.cash() * carried / model.spot();
            out[at + 1] *= 1 - drop.fraction();
        }
        return out;
    }

    private void fillTable(int asset, int step, double growth, UnaryOperator<double[]> variancesAt, double[] out) {
        double[] logs = new double[NODES];
        Arrays.setAll(logs, i -> lowest[asset][step] + i * spacing[asset][step]);
        double[] here = variancesAt.apply(logs);
        double[] reached = new double[2 * NODES];
        Arrays.setAll(
                reached, i -> logs[i / 2] + growth - here[i / 2] / 2 + (i % 2 == 0 ? 1 : -1) * Math.sqrt(here[i / 2]));
        double[] there = variancesAt.apply(reached);
        double[] raw = new double[3 * NODES];
        double[] logNorms = new double[NODES];
        for (int i = 0; i < NODES; i++) {
            double up = Math.sqrt(there[2 * i]);
            double down = Math.sqrt(there[2 * i + 1]);
            double mean = (up + down + 2 * Math.sqrt(here[i])) / 4;
            double bound = Math.min(mean / 2, 0.1);
            double c = Math.max(-bound, Math.min((up - down) / 4, bound));
            raw[3 * i + 1] = mean - c * (up + down) / 2;
            raw[3 * i + 2] = c;
            logNorms[i] = 1 - 2 * c;
        }
        KernelSelector.forWork(NODES).log(logNorms, 0, NODES);
        for (int i = 0; i < NODES; i++) {
            raw[3 * i] = growth - raw[3 * i + 1] * raw[3 * i + 1] / (2 - 4 * raw[3 * i + 2]) + logNorms[i] / 2;
        }
        // Straight lines between nodes overstate a convex function, on average by a twelfth of its second difference.
        for (int j = 0, at = tableAt(asset, step); j < raw.length; j++) {
            out[at + j] = j < 3 || j >= raw.length - 3 ? raw[j] : raw[j] - (raw[j - 3] - 2 * raw[j] + raw[j + 3]) / 12;
        }
    }

    private static double[] exp(double[] logs) {
        double[] levels = logs.clone();
        KernelSelector.forWork(levels.length).exp(levels, 0, levels.length);
        return levels;
    }

    /** Never across a key, so that each date sees the dividends that it should. */
    private int nearestPoint(double time, double[] times) {
        int found = Arrays.binarySearch(times, time);
        int after = found >= 0 ? found : -found - 1;
        return Arrays.binarySearch(keyPoints, after - 1) < 0 && time - times[after - 1] < times[after] - time
                ? after - 1
                : after;
    }

    /** Exact steps of several underlyings must also end where a vol jumps, or their correlation would be overstated. */
    private static double[] keys(List<Model> models, double[] dateTimes, boolean isExact) {
        double horizon = dateTimes[dateTimes.length - 1];
        DoubleStream.Builder keys = DoubleStream.builder().add(0);
        Arrays.stream(dateTimes).forEach(keys);
        for (Model model : models) {
            model.dropsUpTo(horizon).stream()
                    .filter(drop ->
                            isExact ? drop.cash() > 0 : drop.cash() / model.spot() + drop.fraction() > LARGE_DIVIDEND)
                    .mapToDouble(Model.Drop::time)
                    .forEach(keys);
            if (isExact && models.size() > 1) {
                Arrays.stream(model.quotedVariance().knotsBefore(horizon))
                        .map(knot -> model.years(
                                Years.after(model.now(), knot).plusMillis(500).truncatedTo(ChronoUnit.SECONDS)))
                        .filter(knot -> knot > 0 && knot < horizon)
                        .forEach(keys);
            }
        }
        return keys.build().sorted().distinct().toArray();
    }
}
