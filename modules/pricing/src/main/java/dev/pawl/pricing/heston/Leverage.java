package dev.pawl.pricing.heston;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * The leverage function of a stochastic local vol, as a table by time and price. It holds L² times the mean of Heston's
 * variance, which is the spot's variance were Heston's at that mean. Immutable. Internal.
 */
public final class Leverage {
    private final PriceNodes nodes;
    private final double[] prices;
    private final DoubleFunction<DriftlessFrame> frames;
    private final double[] times;
    /** The variance up to each time, at each price. */
    private final double[][] totals;

    private final double[] misfits;

    Leverage(
            PriceNodes nodes,
            DoubleFunction<DriftlessFrame> frames,
            double[] times,
            double[][] totals,
            double[] misfits) {
        this.misfits = misfits;
        this.nodes = nodes;
        prices = nodes.prices();
        this.frames = frames;
        this.times = times;
        this.totals = totals;
    }

    /** The most by which it misprices Europeans up to a time, on the grid that it was fitted on, as a share of the spot. */
    public double misfit(double time) {
        int found = Arrays.binarySearch(times, time);
        return misfits[Math.min(found >= 0 ? found : -found - 1, times.length - 1)];
    }

    /** Fills {@code out} with the variance of the log spot between two times, at each spot. */
    void variances(double from, double to, double[] spots, double[] out) {
        double[] span = between(from, to);
        nodes.locate(frames.apply((from + to) / 2), spots, out);
        for (int p = 0; p < out.length; p++) {
            out[p] = PriceNodes.read(span, out[p]);
        }
    }

    /** {@code meanTotal} is the expected integral of Heston's variance over the step. */
    LeverageStep step(double from, double to, double meanTotal) {
        double[] leverages = between(from, to);
        Arrays.setAll(leverages, i -> Math.sqrt(leverages[i] / meanTotal));
        // A path's time may fall a rounding error short of the dividend that it has just paid.
        return new LeverageStep(nodes, prices, frames.apply(from + 1e-12), leverages);
    }

    private double[] between(double from, double to) {
        double[] span = new double[totals[0].length];
        add(to, 1, span);
        add(from, -1, span);
        for (int i = 0; i < span.length; i++) {
            span[i] = Math.max(span[i], 0);
        }
        return span;
    }

    private void add(double time, double sign, double[] sum) {
        int found = Arrays.binarySearch(times, time);
        int step = Math.min(found >= 0 ? found : -found - 2, times.length - 2);
        double share = (time - times[step]) / (times[step + 1] - times[step]);
        double[] before = totals[step];
        double[] after = totals[step + 1];
        for (int i = 0; i < sum.length; i++) {
            sum[i] += sign * (before[i] + share * (after[i] - before[i]));
        }
    }
}
