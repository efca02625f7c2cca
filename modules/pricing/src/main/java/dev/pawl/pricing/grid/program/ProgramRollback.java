package dev.pawl.pricing.grid.program;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.grid.program.ProgramStates.Transition;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Rolls a {@link ProgramStates} back to today, with one function of the spot for each state. Values are discounted to today, and nodes follow the spot's growth, so only diffusion is left between dates. Each period has a grid of its own. The first period's is laid around the spot that is asked about, since its date may be a moment away. Not thread-safe.
 */
final class ProgramRollback implements PriceProfile {
    /** How far a grid reaches, in standard deviations; further down where local vols may be higher than the quoted ones. */
    private static final double REACH = 4.75;

    private static final double SKEWED_REACH = 6.5;
    /** Below this fineness the error between nodes is the larger by far, so a grid reaches only a share as far. */
    private static final double COARSE = 2;

    private static final double COARSE_REACH = 0.65;

    /** Local vol bends most sharply at the spot and soonest, where the Greeks are read. So the first period's nodes are this much closer. */
    private static final double SKEWED_FIRST_PERIOD = 2.5;

    private static final int MAX_NODES = 3_000;
    private static final double MIN_DEVIATION = 1e-5;

    private final ProgramStates program;
    private final Model layout;
    private final Model model;
    private final double fineness;

    /** From zero. Period k runs from time k to time k + 1, which is the program's date k. */
    private final double[] times;

    /** The value of each state just after the first date. */
    private final Layer afterFirstDate;

    /** Today's value for x within {@link #reach} of {@link #centre}; absent until it is asked for. */
    private @Nullable Layer today;

    private double centre;
    private final double reach;

    private record Layer(LogGrid grid, StateValues values) {
        /** Of a layer that has one state. */
        Point point(double spot, double scale) {
            return grid.point(values.basis()[0], spot, scale);
        }
    }

    /**
     * Solves all but the first period.
     *
     * @param layout the model that sets nodes and steps, which bumped models share so that their differences are smooth
     * @param fineness nodes for each standard deviation of a period
     */
    ProgramRollback(ProgramStates program, Model layout, Model model, double fineness) {
        this.program = program;
        this.layout = layout;
        this.model = model.frozenAt(model.now());
        this.fineness = fineness;
        times = DoubleStream.concat(DoubleStream.of(0), program.dates().stream().mapToDouble(model::years))
                .toArray();
        int last = times.length - 2;

        double margin = deviation(0, last + 1) / (fineness < COARSE ? 8 : 2);
        reach = Math.min(margin, 2 * deviation(0, 1));
        Layer layer = new Layer(LogGrid.covering(-1, 1, 1), StateValues.of(new double[0][]));
        for (int period = last; period > 0; period--) {
            LogGrid grid = grid(period, 0, margin);
            double ratio = grid.spacing / layer.grid.spacing;
            boolean isAsGood = period < last && ratio > 0.9 && ratio < 1.5 && grid.size > 0.75 * layer.grid.size;
            layer = overPeriod(period, layer, isAsGood ? layer.grid : grid);
        }
        afterFirstDate = layer;
    }

    @Override
    public Point at(double spot) {
        double x = Math.log(spot / layout.spot());
        double nearest = 2 * reach * Math.rint(x / (2 * reach));
        if (today == null || nearest != centre) {
            centre = nearest;
            today = overPeriod(0, afterFirstDate, grid(0, centre, reach));
        }
        return today.point(spot, layout.spot());
    }

    /** The value of what follows the first date, given the spot on it. That date must lead to one state. */
    double afterFirstDate(double spot) {
        return afterFirstDate.point(spot, scale(times[1])).price();
    }

    /** A period's grid, for a spot today within {@code margin} of x = {@code middle}. */
    private LogGrid grid(int period, double middle, double margin) {
        double end = layoutTime(period + 1);
        double spread = deviation(0, period + 1);
        double far = fineness < COARSE ? COARSE_REACH * spread : spread;
        double kept = layout.forward(end) / (layout.spot() * Math.exp(layout.growth(end)));
        double bottom = Math.exp(
                middle - margin - (layout.dynamics().isLognormal() ? REACH : SKEWED_REACH) * far - spread * spread / 2);
        double low = Math.log(Math.max(bottom - (1 - kept) * Math.min(Math.sqrt(bottom), 1), bottom / 20));
        double high = middle + margin + REACH * far + spread * spread / 2;
        double shortest = Math.min(
                deviation(period, period + 1), period + 2 < times.length ? deviation(period + 1, period + 2) : 1);
        double nodes = fineness * (period == 0 && !layout.dynamics().isLognormal() ? SKEWED_FIRST_PERIOD : 1);
        return LogGrid.covering(low, high, Math.max(Math.min(shortest, 0.5) / nodes, (high - low) / MAX_NODES));
    }

    private double layoutTime(int index) {
        return index == 0 ? 0 : layout.years(program.dates().get(index - 1));
    }

    private double deviation(int from, int to) {
        return Math.max(Math.sqrt(layout.variance(layoutTime(from), layoutTime(to))), MIN_DEVIATION);
    }

    /** From the values just after the date that ends a period to those just after the date that starts it. */
    private Layer overPeriod(int period, Layer after, LogGrid grid) {
        Cancellation.check();
        StateValues next = grid.equals(after.grid)
                ? after.values
                : after.values.with(after.grid.at(after.values.basis(), grid.nodes()));
        List<List<Transition>> states = program.transitions().get(period);
        DateValues end = new DateValues(model, times[period + 1], scale(times[period + 1]), grid, next);
        double[][] all = new double[states.size()][];
        Arrays.setAll(all, state -> end.value(states.get(state)));
        StateValues reduced = StateValues.of(all);
        double[][] values = reduced.basis();
        DiffusionStep step = new DiffusionStep(grid);
        double to = times[period + 1];
        List<Model.Drop> drops = model.dropsUpTo(to);
        for (int d = drops.size() - 1; d >= 0 && drops.get(d).time() > times[period]; d--) {
            Model.Drop drop = drops.get(d);
            diffuse(period, drop.time(), to, grid, step, values);
            double scale = scale(drop.time());
            double[] places = new double[grid.size];
            Arrays.setAll(places, i -> Math.log(drop.exPrice(grid.levels[i] * scale) / scale));
            values = grid.at(values, places);
            to = drop.time();
        }
        diffuse(period, times[period], to, grid, step, values);
        return new Layer(grid, reduced.with(values));
    }

    /** The first period takes more steps, since no later diffusion smooths its errors before the Greeks are read. */
    private void diffuse(int period, double from, double to, LogGrid grid, DiffusionStep step, double[][] values) {
        double share = (to - from) / (times[period + 1] - times[period]);
        boolean isLognormal = model.dynamics().isLognormal();
        double wanted = fineness * (period == 0 ? 2 : 0.6) * share;
        int count = (int)
                Math.ceil(isLognormal ? wanted : Math.max(wanted, 3 * fineness * (Math.sqrt(to) - Math.sqrt(from))));
        double[] variances = new double[grid.size];
        double end = to;
        for (int i = count - 1; i >= 0; i--) {
            double root = Math.sqrt(from) + (Math.sqrt(to) - Math.sqrt(from)) * i / count;
            double start = i == 0 ? from : root * root;
            if (!isLognormal) {
                model.dynamics().variances(model, start, end, grid.levels, scale((start + end) / 2), variances);
                step.set(variances, 0, 0);
            } else if (i == count - 1) {
                Arrays.fill(variances, model.variance(from, to) / count);
                step.set(variances, 0, 0);
            }
            step.apply(values);
            end = start;
        }
    }

    /** The spot at x = 0. */
    private double scale(double time) {
        return layout.spot() * Math.exp(model.growth(time));
    }
}
