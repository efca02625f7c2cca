package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The time steps of a grid under local vol. A surface has many dates, at which the value stays smooth, so steps are even
 * in the root of the time since the last kink, and closer towards now, where the shortest smiles act. Their numbers are
 * fixed, so that models close by can be solved alike.
 */
final class LocalVolSteps {
    /** As shares of the settings' steps: those from a kink at the horizon, and those added towards now. */
    private static final double AFTER_KINK = 0.7;

    private static final double TOWARDS_NOW = 0.3;

    private final double implicitness;

    /** For each span between dates, from the earliest: its steps, and the index of the date of the last kink. */
    private final int[] counts;

    private final int[] kinks;

    LocalVolSteps(GridContract contract, Model model, GridSettings settings) {
        this(contract.volDates(model), kinkedDates(contract, model), settings);
    }

    /** {@code kinked} are those of the dates that put a kink or a jump into the value, as the last one is taken to. */
    LocalVolSteps(double[] dates, Set<Double> kinked, GridSettings settings) {
        implicitness = settings.scheme() == GridSettings.Scheme.IMPLICIT ? 1 : 0.5;
        double horizon = dates[dates.length - 1];
        counts = new int[dates.length];
        kinks = new int[dates.length];
        for (int span = dates.length - 1; span > 0; span--) {
            kinks[span] = span == dates.length - 1 || kinked.contains(dates[span]) ? span : kinks[span + 1];
            double kink = dates[kinks[span]];
            double share = AFTER_KINK * (Math.sqrt(kink - dates[span - 1]) - Math.sqrt(kink - dates[span]))
                    + TOWARDS_NOW * (Math.sqrt(dates[span]) - Math.sqrt(dates[span - 1]));
            counts[span] = Math.max(
                    (int) Math.ceil(settings.coarsestSteps() * share / Math.sqrt(horizon) - 0.2),
                    kinks[span] == span ? 2 : 1);
        }
    }

    /** Whether they were laid out for as many dates. */
    boolean suit(double[] dates) {
        return dates.length == counts.length;
    }

    int total() {
        return Arrays.stream(counts).sum();
    }

    /** Steps back with each step halved {@code level} times. Implicit steps after a kink and at the end damp ripples. */
    void stepBack(double[] dates, Model model, int level, TimeStepper.Listener listener) {
        List<Model.Drop> drops = model.dropsUpTo(dates[dates.length - 1]);
        int drop = drops.size() - 1;
        for (int span = dates.length - 1; span > 0; span--) {
            double late = dates[span];
            double early = dates[span - 1];
            listener.decide(late);
            for (; drop >= 0 && drops.get(drop).time() == late; drop--) {
                listener.drop(drops.get(drop));
            }
            double kink = dates[kinks[span]];
            double first = Math.sqrt(kink - late);
            int count = counts[span] << level;
            double stride = (Math.sqrt(kink - early) - first) / count;
            for (int k = 1; k <= count; k++) {
                double to = k == count ? early : kink - (first + k * stride) * (first + k * stride);
                if (to == 0) {
                    listener.step(TimeStepper.step(model, late, late / 2, 1));
                    listener.step(TimeStepper.step(model, late / 2, 0, 1));
                } else {
                    listener.step(TimeStepper.step(model, late, to, k == 1 && first == 0 ? 1 : implicitness));
                }
                late = to;
            }
        }
    }

    private static Set<Double> kinkedDates(GridContract contract, Model model) {
        GridContract.Stopping stopping = contract.anyTime();
        Set<Double> kinked = new HashSet<>();
        for (GridContract each = contract; each != null; each = each.companion()) {
            each.decisions().forEach(decision -> kinked.add(decision.time()));
        }
        if (contract.monitored() != null
                || (stopping != null && (stopping.right() == Right.CALL || !contract.exercises()))) {
            model.dropsUpTo(contract.horizon()).forEach(drop -> kinked.add(drop.time()));
        }
        return kinked;
    }
}
