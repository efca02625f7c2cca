package dev.pawl.pricing.simulation;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.program.DecisionPoint;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * When a party ends a programmed trade, learnt backwards from a sample of paths by regressing what going on went on to pay: Longstaff and Schwartz (2001). The basis is a linear spline in each state variable, and the products of pairs of them, since a note's value has steps that polynomials follow badly.
 */
final class RedemptionPolicy {
    private static final int MAX_VARIABLES = 8;

    /** The quantiles at which each spline bends. */
    private static final double[] KNOTS = {0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92};

    /** With fewer paths than this for each term, only the mean is fitted. */
    private static final int PATHS_PER_TERM = 10;

    private final int paths;

    /** By decision, until the policy is learnt: the columns of the whole sample. */
    private final List<DecisionPoint> sample = new ArrayList<>();

    private final Map<Integer, Fit> fits = new HashMap<>();

    /** One state variable, which is held within its range in the sample and scaled to run from 0 to 1. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Spline(int variable, double least, double perRange, double[] knots) {}

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Fit(List<Spline> splines, double[] coefficients) {}

    /** For a sample of so many paths. */
    RedemptionPolicy(int paths) {
        this.paths = paths;
    }

    /** Keeps a block of the sample, on which nobody has ended the trade. */
    void record(DecisionPoint point, int firstPath) {
        if (point.number() == sample.size()) {
            sample.add(new DecisionPoint(
                    point.number(),
                    point.sign(),
                    new double[paths],
                    new double[paths],
                    new double[paths],
                    point.state().stream().map(column -> new double[paths]).toList()));
        }
        List<double[]> from = columns(point);
        List<double[]> to = columns(sample.get(point.number()));
        for (int i = 0; i < from.size(); i++) {
            System.arraycopy(from.get(i), 0, to.get(i), firstPath, from.get(i).length);
        }
    }

    /** {@code total} is what each path of the sample paid in all. It is overwritten. */
    void learn(double[] total) {
        double[] taken = new double[paths];
        while (!sample.isEmpty()) {
            Cancellation.check();
            DecisionPoint point = sample.remove(sample.size() - 1);
            int[] reaching = IntStream.range(0, paths)
                    .filter(p -> point.reached()[p] > 0)
                    .toArray();
            if (reaching.length > 0) {
                List<double[]> state = point.state().stream()
                        .map(column -> IntStream.of(reaching)
                                .mapToDouble(p -> column[p])
                                .toArray())
                        .toList();
                fits.put(
                        point.number(),
                        fit(
                                state,
                                IntStream.of(reaching)
                                        .mapToDouble(p -> total[p] - point.paid()[p] - point.amount()[p])
                                        .toArray()));
                decide(point, taken);
                for (int p : reaching) {
                    total[p] = taken[p] > 0 ? point.paid()[p] + point.amount()[p] : total[p];
                }
            }
        }
    }

    /** See {@link ColumnRun.Inputs#decide}. A decision that the sample never reached is not taken. */
    void decide(DecisionPoint point, double[] taken) {
        Arrays.fill(taken, 0);
        Fit fit = fits.get(point.number());
        if (fit != null) {
            List<double[]> terms = terms(fit.splines, point.state(), taken.length);
            Kernels kernels = KernelSelector.forWork(terms.size() * taken.length);
            for (int i = 0; i < terms.size(); i++) {
                kernels.axpy(fit.coefficients[i], terms.get(i), 0, taken, 0, taken.length);
            }
            Arrays.setAll(taken, p -> point.sign() * taken[p] < 0 ? 1 : 0);
        }
    }

    /** {@code gain} is what going on paid over ending. */
    private static Fit fit(List<double[]> state, double[] gain) {
        List<Spline> splines = new ArrayList<>();
        for (int v = 0;
                v < state.size()
                        && splines.size() < MAX_VARIABLES
                        && gain.length > PATHS_PER_TERM * (splines.size() + 1) * KNOTS.length;
                v++) {
            double[] sorted = Arrays.stream(state.get(v)).sorted().toArray();
            double least = sorted[0];
            double range = sorted[sorted.length - 1] - least;
            if (range > 0 && Double.isFinite(range)) {
                splines.add(new Spline(
                        v,
                        least,
                        1 / range,
                        Arrays.stream(KNOTS)
                                .map(share -> (sorted[(int) (share * sorted.length)] - least) / range)
                                .filter(knot -> knot > 0 && knot < 1)
                                .distinct()
                                .toArray()));
            }
        }
        List<double[]> terms = terms(splines, state, gain.length);
        Kernels kernels = KernelSelector.forWork(terms.size() * gain.length);
        double[][] gram = new double[terms.size()][terms.size()];
        double[] moments = new double[terms.size()];
        for (int i = 0; i < moments.length; i++) {
            moments[i] = kernels.dot(terms.get(i), 0, gain, 0, gain.length);
            for (int j = 0; j <= i; j++) {
                gram[i][j] = kernels.dot(terms.get(i), 0, terms.get(j), 0, gain.length);
                gram[j][i] = gram[i][j];
            }
        }
        return new Fit(splines, PolynomialRegression.solve(gram, moments));
    }

    private static List<double[]> terms(List<Spline> splines, List<double[]> state, int count) {
        List<double[]> terms = new ArrayList<>(List.of(column(count, p -> 1)));
        List<double[]> linear = new ArrayList<>();
        for (Spline spline : splines) {
            double[] values = state.get(spline.variable);
            double[] x = column(count, p -> Math.min(Math.max((values[p] - spline.least) * spline.perRange, 0), 1));
            for (double knot : spline.knots) {
                double[] hinge = new double[count];
                for (int p = 0; p < count; p++) {
                    hinge[p] = Math.max(x[p] - knot, 0);
                }
                terms.add(hinge);
            }
            for (double[] other : linear) {
                double[] product = new double[count];
                for (int p = 0; p < count; p++) {
                    product[p] = x[p] * other[p];
                }
                terms.add(product);
            }
            linear.add(x);
        }
        terms.addAll(linear);
        return terms;
    }

    private static double[] column(int count, IntToDoubleFunction element) {
        double[] column = new double[count];
        Arrays.setAll(column, element);
        return column;
    }

    private static List<double[]> columns(DecisionPoint point) {
        return Stream.concat(Stream.of(point.reached(), point.paid(), point.amount()), point.state().stream())
                .toList();
    }
}
