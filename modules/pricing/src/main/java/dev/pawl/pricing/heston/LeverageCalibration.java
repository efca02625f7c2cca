package dev.pawl.pricing.heston;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Finds the leverage that gives a stochastic vol the Europeans of a local vol σ: L² = σ² / E[v | S] (Gyöngy, 1986). The
 * joint probabilities of the spot and the variance are carried forward by the adjoint of the pricing grid's operator, as
 * in Wyns and in 't Hout (2018), which keeps their sum and the forward exact whether or not Feller's condition holds.
 * Internal.
 */
public final class LeverageCalibration {
    /** The local vol to be matched, and the carry that it goes with. Times are years from now. */
    public interface Target {
        double spot();

        DriftlessFrame frame(double time);

        /** Zero, the horizon, and the times between at which the spot drops or the local vol jumps, ascending. */
        double[] dates();

        /** Fills {@code out} with the variance of the log spot between two times, at each spot. */
        void variances(double from, double to, double[] spots, double[] out);

        /** The expected payoff. */
        double put(double strike, double time);
    }

    private static final int HALF_NODES = 64;
    private static final int VARIANCE_INTERVALS = 32;
    /** Steps are even in this power of the time, and at the least refinement so many fall in the first year. */
    private static final double GRADING = 0.4;

    private static final int STEPS = 56;

    private static final int DAMPED_STEPS = 2;
    private static final int CHECK_STRIDE = 4;
    /** Nodes are densest within the standard deviation of this long, in years. */
    private static final double FINEST_TIME = 1.0 / 52;

    private static final double DEVIATIONS = 9;
    private static final double MAX_REACH = 12;
    /** A price with less probability than this takes its neighbour's mean variance. Further out the means are noise, which a pricing grid's longer steps would read. */
    private static final double MIN_PROBABILITY = 2e-4;

    private static final double MIN_RATIO = 1e-2;

    /** The share of a step's diffusion by which the mean variances are smoothed. */
    private static final double SMOOTHING = 0.25;

    private final Target target;
    private final PriceNodes nodes;
    private final double[] prices;
    private final double[] ratios;
    private final Bands curvature;
    private final double[] times;
    private final AdiScheme scheme;
    /** The most by which options have missed the target's up to each time, as a share of the spot. */
    private final double[] misfits;

    private final double[][] noSource;

    private LeverageCalibration(HestonParameters heston, Target target, int intervals, int refinement) {
        this.target = target;
        double[] dates = target.dates();
        double horizon = dates[dates.length - 1];
        times = times(dates, STEPS << refinement);
        misfits = new double[times.length];
        double width = deviation(FINEST_TIME);
        double reach = Math.min(DEVIATIONS * deviation(horizon), MAX_REACH);
        nodes = new PriceNodes(target.spot(), width, FastMath.asinh(reach / width) / HALF_NODES, HALF_NODES);
        prices = nodes.prices();
        curvature = Bands.halfCurvature(Arrays.stream(prices).map(Math::log).toArray());
        ratios = VarianceMesh.of(heston, horizon).nodes(intervals);
        scheme = new AdiScheme(heston, prices, ratios);
        noSource = new double[prices.length][ratios.length];
    }

    /**
     * The error of the variance's nodes is the largest, and is extrapolated away from a second fit with half as many.
     *
     * @param refinement how many times the time steps are halved
     */
    public static Leverage fit(HestonParameters heston, Target target, int refinement) {
        LeverageCalibration fine = new LeverageCalibration(heston, target, VARIANCE_INTERVALS, refinement);
        double[][] totals = fine.solve();
        double[][] coarse = new LeverageCalibration(heston, target, VARIANCE_INTERVALS / 2, refinement).solve();
        for (int n = 1; n < totals.length; n++) {
            for (int i = 0; i < totals[n].length; i++) {
                double sum = totals[n][i] + coarse[n][i];
                // Relative, so that two fits that disagree wildly in a tail cannot make a variance negative.
                double gap = sum > 0 ? (totals[n][i] - coarse[n][i]) / sum : 0;
                totals[n][i] = totals[n - 1][i] + totals[n][i] * (1 + 2 * gap / 3);
            }
        }
        return new Leverage(fine.nodes, target::frame, fine.times, totals, fine.misfits);
    }

    /** The variance over each step, at each price. */
    private double[][] solve() {
        double[][] steps = new double[times.length][prices.length];
        double[][] probabilities = new double[prices.length][ratios.length];
        double[][] trial = new double[prices.length][ratios.length];
        probabilities[HALF_NODES][ratios.length / 2] = 1;
        double[] spots = new double[prices.length];
        double[] local = new double[prices.length];
        for (int n = 1; n < times.length; n++) {
            double from = times[n - 1];
            double to = times[n];
            DriftlessFrame frame = target.frame((from + to) / 2);
            frame.spots(prices, spots);
            target.variances(from, to, spots, local);
            // A trial step predicts the probabilities at its end, so that the real one can use those of its middle.
            for (int i = 0; i < prices.length; i++) {
                System.arraycopy(probabilities[i], 0, trial[i], 0, ratios.length);
            }
            step(from, to, frame, spots, leveraged(local, probabilities, trial), trial, n <= DAMPED_STEPS);
            double[] variances = leveraged(local, probabilities, trial);
            step(from, to, frame, spots, variances, probabilities, n <= DAMPED_STEPS);

            steps[n] = variances;
            misfits[n] = Math.max(misfits[n - 1], misfit(to, probabilities));
        }
        return steps;
    }

    /** Of puts struck midway between nodes, where the sum over the nodes is closest to the integral. */
    private double misfit(double time, double[][] probabilities) {
        DriftlessFrame frame = target.frame(time);
        double worst = 0;
        double mass = 0;
        double moment = 0;
        for (int i = 0; i < prices.length - 1; i++) {
            for (double probability : probabilities[i]) {
                mass += probability;
                moment += probability * prices[i];
            }
            double strike = (prices[i] + prices[i + 1]) / 2;
            if (i % CHECK_STRIDE == 0 && frame.spot(strike) > 0 && mass > 0.01 && mass < 0.99) {
                worst = Math.max(
                        worst, Math.abs(strike * mass - moment - target.put(frame.spot(strike), time) / frame.scale()));
            }
        }
        return Double.isFinite(mass) ? worst / target.spot() : Double.POSITIVE_INFINITY;
    }

    private void step(
            double from,
            double to,
            DriftlessFrame frame,
            double[] spots,
            double[] variances,
            double[][] probabilities,
            boolean isDamped) {
        double[] ofPrice = variances.clone();
        frame.toPriceVariances(spots, ofPrice);
        scheme.prepare(from, to, ofPrice, new double[prices.length]);
        scheme.transpose();
        scheme.step(probabilities, noSource, null, isDamped);
    }

    /** Each local variance over the mean variance ratio at its price, between two sets of probabilities. */
    private double[] leveraged(double[] local, double[][] before, double[][] after) {
        double[] means = new double[prices.length];
        double atSpot = meanRatio(before[HALF_NODES], after[HALF_NODES], 1);
        for (int side = -1; side <= 1; side += 2) {
            double ratio = atSpot;
            for (int i = HALF_NODES; i >= 0 && i < prices.length; i += side) {
                ratio = meanRatio(before[i], after[i], ratio);
                means[i] = Math.log(ratio);
            }
        }
        // Detail finer than one step's diffusion feeds back on itself and grows, so it is smoothed away. Adding back
        // the smoothed residual leaves broader shapes all but untouched (Tukey's twicing).
        double[] smooth = smoothed(means, local);
        Arrays.setAll(means, i -> means[i] - smooth[i]);
        double[] residual = smoothed(means, local);
        double[] variances = new double[prices.length];
        Arrays.setAll(variances, i -> local[i] * Math.exp(-smooth[i] - residual[i]));
        return variances;
    }

    /** It blends smoothly into {@code neighbour} in the tails, where the cross term can leave negative probabilities. */
    private double meanRatio(double[] before, double[] after, double neighbour) {
        double mass = 0;
        double moment = 0;
        double negative = 0;
        for (int j = 0; j < ratios.length; j++) {
            double probability = before[j] + after[j];
            mass += probability;
            moment += probability * ratios[j];
            negative += Math.max(-probability, 0);
        }
        double doubt = MIN_PROBABILITY + negative;
        double ratio = (Math.max(moment, 0) + doubt * neighbour) / (Math.max(mass, 0) + doubt);
        return Math.max(MIN_RATIO, Math.min(ratio, ratios[ratios.length - 1]));
    }

    /** One implicit step of diffusion, at a share of these variances of the log price. */
    private double[] smoothed(double[] values, double[] variances) {
        int last = prices.length - 1;
        double[] smooth = new double[prices.length];
        double[] carried = new double[prices.length];
        smooth[0] = values[0];
        for (int i = 1; i < last; i++) {
            double below = SMOOTHING * variances[i] * curvature.below[i];
            double above = SMOOTHING * variances[i] * curvature.above[i];
            double pivot = 1 / (1 + below + above - below * carried[i - 1]);
            carried[i] = above * pivot;
            smooth[i] = (values[i] + below * smooth[i - 1]) * pivot;
        }
        smooth[last] = values[last];
        for (int i = last - 1; i > 0; i--) {
            smooth[i] += carried[i] * smooth[i + 1];
        }
        return smooth;
    }

    /** About that of the log spot. */
    private double deviation(double time) {
        double[] variance = new double[1];
        target.variances(0, time, new double[] {target.spot()}, variance);
        return Math.max(Math.sqrt(variance[0]), 1e-3 * Math.sqrt(time));
    }

    private static double[] times(double[] dates, int steps) {
        DoubleStream.Builder times = DoubleStream.builder().add(0);
        for (int d = 1; d < dates.length; d++) {
            double from = Math.pow(dates[d - 1], GRADING);
            double length = Math.pow(dates[d], GRADING) - from;
            int count = (int) Math.ceil(steps * length);
            for (int k = 1; k < count; k++) {
                times.add(Math.pow(from + length * k / count, 1 / GRADING));
            }
            times.add(dates[d]);
        }
        return times.build().toArray();
    }
}
