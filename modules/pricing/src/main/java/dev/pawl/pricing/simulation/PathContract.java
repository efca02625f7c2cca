package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A claim in the form that a simulation needs: its dates, its payoff on a path, and what bounds its error.
 *
 * @param dates the times, in years, at which it looks at the spots
 * @param continuous whether it also looks between them, which needs the vol and rate to be constant over each step
 * @param jumps whether a small change in a path can change its payment by much, so that Greeks need wide bumps
 * @param tailPayoff about what one path that the sample misses could pay
 * @param bias a bound on the error that more paths would leave
 * @param controls payoffs of mean zero that move with this one, besides those that every claim gets
 * @param edge a spot at which the price has a kink, which bumps must not cross
 */
record PathContract(
        List<Double> dates,
        PathPayoff payoff,
        boolean continuous,
        boolean jumps,
        double tailPayoff,
        double bias,
        List<PathPayoff> controls,
        @Nullable Edge edge) {
    /** Where steps are not exact: how many there are, even in the root of the time, and the longest in years. */
    private static final int SHORT_STEPS = 24;

    private static final double LONGEST_STEP = 1.0 / 16;
    /** A stochastic vol asks for no more steps than this. */
    private static final int MAX_STEPS = 512;

    /** The bias that they leave, as a share of {@code tailPayoff}. */
    private static final double STEP_BIAS = 5e-4;

    /** A level, and the way that the spot must move to cross it. */
    record Edge(Direction direction, double level) {}

    /** One whose payments are continuous in the spots on these dates. */
    static PathContract on(Stream<Instant> dates, Model model, double tail, PathPayoff payoff) {
        return new PathContract(dates.map(model::years).toList(), payoff, false, false, tail, 0, List.of(), null);
    }

    /** About how far a payoff of one share strays from its mean in the tails. */
    static double tailOfShare(Model model, Instant horizon) {
        double deviation = Math.sqrt(model.variance(model.years(horizon)));
        return model.spot() * deviation * Math.exp(2 * deviation) / 2;
    }

    PathContract jumping(double size) {
        return new PathContract(dates, payoff, continuous, true, tailPayoff + 4 * size, bias, controls, edge);
    }

    PathContract controlledBy(PathPayoff control) {
        return new PathContract(dates, payoff, continuous, jumps, tailPayoff, bias, List.of(control), edge);
    }

    PathContract paying(PathPayoff other) {
        return new PathContract(dates, other, continuous, jumps, tailPayoff, bias, controls, edge);
    }

    PathContract biasedBy(double bound) {
        return new PathContract(dates, payoff, continuous, jumps, tailPayoff, bias + bound, controls, edge);
    }

    PathContract monitoring(Edge level) {
        return new PathContract(dates, payoff, true, jumps, tailPayoff, bias, controls, level);
    }

    /** With {@code steps} even steps to its last date as well. */
    PathContract subdivided(int steps) {
        double horizon = horizon();
        List<Double> more = new ArrayList<>(dates);
        IntStream.range(1, steps).forEach(i -> more.add(horizon * i / steps));
        return new PathContract(more, payoff, continuous, jumps, tailPayoff, bias, controls, edge);
    }

    /** How many steps each span between its times needs. Lognormal ones are exact at any length. */
    int[] stepCounts(List<Model> models) {
        double[] times = times(models);
        double root = Math.sqrt(horizon());
        boolean isExact = models.stream().allMatch(model -> model.dynamics().isLognormal());
        double longest = longestStep(models);
        return IntStream.range(1, times.length)
                .map(i -> isExact
                        ? 1
                        : (int) Math.ceil(Math.max(
                                SHORT_STEPS * (Math.sqrt(times[i]) - Math.sqrt(times[i - 1])) / root,
                                (times[i] - times[i - 1]) / longest)))
                .toArray();
    }

    /** Over one step a stochastic variance should neither revert much nor spread by much more than its own size. */
    private double longestStep(List<Model> models) {
        double horizon = horizon();
        double rate = 1 / LONGEST_STEP;
        for (Model model : models) {
            if (model.dynamics() instanceof StochasticVolatility dynamics) {
                HestonParameters heston = dynamics.parameters(model);
                double spreading = heston.xi() * heston.xi() * horizon / heston.total(horizon);
                double wanted = Math.max(Math.max(2 * heston.kappa(), spreading), 1 / LONGEST_STEP)
                        * (dynamics instanceof Heston ? 1 : 2)
                        * (continuous ? 4 : 1);
                // A power of two, so that a small change in a fit leaves the steps, and with them the paths, as they
                // were.
                rate = Math.max(rate, Math.min(StickyStrikeGreeks.powerOfTwoUpTo(1.5 * wanted), MAX_STEPS / horizon));
            }
        }
        return 1 / rate;
    }

    PathContract steppedFor(List<Model> models) {
        return stepped(models, stepCounts(models));
    }

    /** With so many steps in each span, and a bound on the bias that they leave. */
    PathContract stepped(List<Model> models, int[] counts) {
        if (models.stream().allMatch(model -> model.dynamics().isLognormal())) {
            return this;
        }
        double[] times = times(models);
        int[] used = counts.length == times.length - 1 ? counts : stepCounts(models);
        List<Double> more = new ArrayList<>(dates);
        for (int span = 0; span < used.length; span++) {
            for (int k = 1; k < used[span]; k++) {
                double root =
                        Math.sqrt(times[span]) + k * (Math.sqrt(times[span + 1]) - Math.sqrt(times[span])) / used[span];
                more.add(root * root);
            }
        }
        return new PathContract(
                more, payoff, continuous, jumps, tailPayoff, bias + STEP_BIAS * tailPayoff, controls, edge);
    }

    double horizon() {
        return Collections.max(dates);
    }

    /** Its time grid: zero, its dates, the ex-dates, and where it matters the times at which the model changes. */
    double[] times(List<Model> models) {
        double horizon = horizon();
        NavigableSet<Double> times = new TreeSet<>(dates);
        times.add(0.0);
        for (Model model : models) {
            model.dropsUpTo(horizon).forEach(drop -> times.add(drop.time()));
            if (continuous || models.size() > 1) {
                Arrays.stream(model.knots(horizon)).filter(knot -> knot > 0).forEach(times::add);
            }
        }
        return times.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
