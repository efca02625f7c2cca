package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out the time steps from a contract's horizon back to now, and reports each step, dividend and date in turn. */
final class TimeStepper {
    private static final int SMOOTHING_STEPS = 2;
    private static final int CLOSING_STEPS = 4;
    private static final double MAX_EXPLICIT_STEPS = 2e6;

    /**
     * One step back, to {@code time}.
     *
     * @param implicitness the weight of the earlier time: a half for Crank-Nicolson
     * @param growth of the forward over the step, as a factor
     */
    record Step(double time, double implicitness, double variance, double growth, double discount) {}

    /** Receives the dates, dividends and steps, latest first. */
    interface Listener {
        void decide(double time);

        void drop(Model.Drop drop);

        void step(Step step);
    }

    private TimeStepper() {}

    /** Steps back with the coarsest grid's steps halved {@code level} times; {@code nodes} bound an explicit step. */
    static void stepBack(
            double[] dates, Model model, GridSettings settings, int level, double[] nodes, Listener listener) {
        List<Model.Drop> drops = model.dropsUpTo(dates[dates.length - 1]);
        int drop = drops.size() - 1;
        for (int i = dates.length - 1; i > 0; i--) {
            double late = dates[i];
            double early = dates[i - 1];
            listener.decide(late);
            for (; drop >= 0 && drops.get(drop).time() == late; drop--) {
                listener.drop(drops.get(drop));
            }
            int count = coarsestCount(settings, early, late) << level;
            if (settings.scheme() == GridSettings.Scheme.EXPLICIT) {
                evenly(model, late, early, Math.max(count, stableCount(model, late, early, nodes)), 0, listener);
            } else {
                // Less time from now than the span's longest step would not smooth away that step's ripples.
                boolean closes = early < 2 * (late - early) / coarsestCount(settings, early, late);
                graded(
                        model,
                        late,
                        early,
                        count,
                        settings.scheme() == GridSettings.Scheme.IMPLICIT ? 1 : 0.5,
                        closes,
                        listener);
            }
        }
    }

    /** Nodes times steps on the coarsest grid. */
    static double work(double[] dates, GridSettings settings) {
        return IntStream.range(1, dates.length)
                        .mapToDouble(i -> coarsestCount(settings, dates[i - 1], dates[i]))
                        .sum()
                * settings.coarsestNodes();
    }

    /** What happens at a date is blurred by all the time before it, so a short span far off needs few steps. */
    private static int coarsestCount(GridSettings settings, double early, double late) {
        return Math.max((int) Math.ceil(settings.coarsestSteps() * Math.sqrt(1 - early / late)), 2);
    }

    /**
     * Steps that are even in the root of the time from {@code late}, as kinks spread and boundaries move. Implicit
     * steps at the start, and at the end if it {@code closes}, damp the ripples that Crank-Nicolson would leave in
     * gamma.
     */
    private static void graded(
            Model model, double late, double early, int count, double implicitness, boolean closes, Listener listener) {
        double from = late;
        for (int k = 1; k <= count; k++) {
            double share = (double) k / count;
            double to = k == count ? early : late - (late - early) * share * share;
            if (k == count && closes) {
                evenly(model, from, early, CLOSING_STEPS, 1, listener);
            } else {
                listener.step(step(model, from, to, k <= SMOOTHING_STEPS ? 1 : implicitness));
            }
            from = to;
        }
    }

    private static void evenly(
            Model model, double late, double early, int count, double implicitness, Listener listener) {
        double from = late;
        for (int k = count - 1; k >= 0; k--) {
            double to = early + (late - early) * k / count;
            listener.step(step(model, from, to, implicitness));
            from = to;
        }
    }

    private static int stableCount(Model model, double late, double early, double[] nodes) {
        double finest = Double.POSITIVE_INFINITY;
        for (int i = 1; i < nodes.length; i++) {
            finest = Math.min(finest, 1 - nodes[i - 1] / nodes[i]);
        }
        double drift = Math.abs(model.growth(late) - model.growth(early));
        double count = 1.25 * (model.variance(early, late) / (finest * finest) + drift / finest);
        if (count > MAX_EXPLICIT_STEPS) {
            throw new UnpriceableException("fd: the explicit scheme would need millions of steps to be stable");
        }
        return (int) Math.ceil(count);
    }

    static Step step(Model model, double late, double early, double implicitness) {
        return new Step(
                early,
                implicitness,
                model.variance(early, late),
                Math.exp(model.growth(late) - model.growth(early)),
                Math.exp(model.accrued(early) - model.accrued(late)));
    }
}
