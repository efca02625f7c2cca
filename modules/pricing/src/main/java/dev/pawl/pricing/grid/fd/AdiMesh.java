package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.claim.OpenBarrier;
import dev.pawl.pricing.grid.fd.GridContract.Decision;
import dev.pawl.pricing.heston.DriftlessFrame;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.heston.VarianceMesh;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The nodes and time steps of a grid under a stochastic vol. Every count is in proportion to one number, the
 * {@code fineness}, so that grids of any two finenesses can be extrapolated. Price nodes crowd around the spot, the
 * strike and any barrier.
 *
 * @param low the least price, which is a spot under a continuous barrier and otherwise that of a {@link DriftlessFrame}; {@code high} is the greatest
 * @param barriers the ends that are continuous barriers; one that is out of reach is left out
 * @param steps for each span between the contract's dates, its steps at a fineness of one
 */
record AdiMesh(
        double low,
        double high,
        List<Focus> foci,
        VarianceMesh variances,
        List<Direction> barriers,
        List<Integer> steps,
        ShoutStrikes shouts) {
    /** At a fineness of one. */
    static final int PRICE_INTERVALS = 16;

    static final int VARIANCE_INTERVALS = 6;
    static final int STEPS = 6;

    /** The widths of the foci, in standard deviations. */
    private static final double SPOT_WIDTH = 0.5;

    private static final double STRIKE_WIDTH = 0.3;
    private static final double BARRIER_WIDTH = 0.1;

    private static final double MIN_DEVIATION = 1e-4;
    private static final double MAX_REACH = 25;

    /** Nodes are close together within {@code width} of {@code centre}, both in the log of the price. */
    record Focus(double centre, double width) {}

    /** Every continuous barrier among {@code barriers} pays what the contract's own does. */
    static AdiMesh of(GridContract contract, List<OpenBarrier> barriers, Model model) {
        HestonParameters heston = ((StochasticVolatility) model.dynamics()).parameters(model);
        double horizon = contract.horizon();
        double spot = model.spot();
        double variance = model.variance(horizon);
        double deviation = Math.max(Math.sqrt(variance), MIN_DEVIATION);
        // A variance that wanders gives the spot exponential tails, the longer on the side that it is correlated with.
        double wandering = Math.min(Math.sqrt(heston.dispersion(horizon)), 4);
        double down = Math.min(deviation * (4.5 + wandering * (2 - 1.5 * heston.rho())) + variance / 2, MAX_REACH);
        double up = Math.min(
                deviation * (4.5 + wandering * (2 + 1.5 * heston.rho())) + (contract.degree() - 0.5) * variance,
                MAX_REACH);
        double low = spot * Math.exp(-down);
        double high = spot * Math.exp(up);
        DriftlessFrame frame = StochasticVolatility.frame(model, horizon);
        double lowest = Math.max(Math.min(low, frame.spot(low)), low / 20);
        double highest = Math.max(high, high * frame.scale());
        List<OpenBarrier> near = barriers.stream()
                .filter(barrier -> barrier.level() > lowest && barrier.level() < highest)
                .toList();
        List<OpenBarrier> ends = near.stream().filter(OpenBarrier::continuous).toList();
        double firstKink =
                contract.decisions().stream().mapToDouble(Decision::time).min().orElse(horizon);
        List<Focus> foci = new ArrayList<>();
        foci.add(new Focus(Math.log(spot), SPOT_WIDTH * Math.max(Math.sqrt(model.variance(firstKink)), deviation / 4)));
        if (contract.strike() > lowest && contract.strike() < highest) {
            foci.add(new Focus(
                    Math.log(ends.isEmpty() ? frame.price(contract.strike()) : contract.strike()),
                    STRIKE_WIDTH * deviation));
        }
        DriftlessFrame midway =
                ends.isEmpty() ? StochasticVolatility.frame(model, horizon / 2) : DriftlessFrame.IDENTITY;
        near.forEach(
                barrier -> foci.add(new Focus(Math.log(midway.price(barrier.level())), BARRIER_WIDTH * deviation)));
        return new AdiMesh(
                ends.isEmpty() ? low : level(ends, Direction.DOWN).orElse(lowest),
                ends.isEmpty() ? high : level(ends, Direction.UP).orElse(highest),
                foci,
                VarianceMesh.of(heston, horizon),
                ends.stream().map(OpenBarrier::direction).toList(),
                steps(dates(contract, model), contract.anyTime() == null ? STEPS : 1.5 * STEPS),
                ShoutStrikes.of(contract, model, deviation));
    }

    /** For a claim whose value jumps or bends at some {@code levels} of the spot on its {@code dates}. Both ascend. */
    static AdiMesh of(List<Double> dates, List<Double> levels, Model model) {
        double horizon = dates.get(dates.size() - 1);
        AdiMesh plain = of(GridContract.paying(0, horizon, model.spot(), 0), List.of(), model);
        double deviation = Math.max(Math.sqrt(model.variance(horizon)), MIN_DEVIATION);
        DriftlessFrame midway = StochasticVolatility.frame(model, horizon / 2);
        List<Focus> foci = new ArrayList<>();
        foci.add(new Focus(
                Math.log(model.spot()), SPOT_WIDTH * Math.max(Math.sqrt(model.variance(dates.get(0))), deviation / 4)));
        double width = 2 * BARRIER_WIDTH * deviation;
        double last = Double.NEGATIVE_INFINITY;
        for (double level : levels) {
            double x = Math.log(midway.price(level));
            if (x > Math.max(last + width, Math.log(plain.low)) && x < Math.log(plain.high)) {
                foci.add(new Focus(x, width));
                last = x;
            }
        }
        return new AdiMesh(
                plain.low,
                plain.high,
                foci,
                plain.variances,
                List.of(),
                steps(times(dates, model), STEPS),
                plain.shouts);
    }

    /** The times that a span's steps end at, from {@code late}. They are short after a kink or a jump, which spreads as the root of the time, and near now under a leverage. */
    static double[] stepEnds(double late, double early, int count, boolean isRough, TwoFactorDiffusion diffusion) {
        boolean closes = early == 0 && diffusion.leverage() != null;
        double[] ends = new double[count + 1];
        for (int k = 0; k < count; k++) {
            double share = (double) k / count;
            share = isRough ? share * share : share;
            share = closes ? share * (1 + share * (1 - share)) : share;
            ends[k] = late - (late - early) * share;
        }
        ends[count] = early;
        return ends;
    }

    private static Optional<Double> level(List<OpenBarrier> barriers, Direction direction) {
        return barriers.stream()
                .filter(barrier -> barrier.direction() == direction)
                .map(OpenBarrier::level)
                .findFirst();
    }

    /** What happens at a date is blurred by all the time before it, so a short span far off needs few steps. */
    private static List<Integer> steps(double[] dates, double whole) {
        return IntStream.range(1, dates.length)
                .mapToObj(i -> (int) Math.max(
                        Math.round(whole * (dates[i] - dates[i - 1]) / Math.sqrt(dates[dates.length - 1] * dates[i])),
                        1))
                .toList();
    }

    /** Now, and each time of a decision or a dividend, ascending. Rates and vols are averaged over each step. */
    static double[] dates(GridContract contract, Model model) {
        GridContract companion = contract.companion();
        return Stream.of(
                        DoubleStream.of(0, contract.horizon()),
                        contract.decisions().stream().mapToDouble(Decision::time),
                        companion == null ? DoubleStream.empty() : Arrays.stream(dates(companion, model)),
                        model.dropsUpTo(contract.horizon()).stream().mapToDouble(Model.Drop::time))
                .flatMapToDouble(times -> times)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The same times and variances, with prices that crowd around one level alone. */
    AdiMesh around(double price) {
        double width = foci.get(0).width / 3;
        return new AdiMesh(
                Math.min(low, price * Math.exp(-15 * width)),
                Math.max(high, price * Math.exp(15 * width)),
                List.of(new Focus(Math.log(price), width)),
                variances,
                barriers,
                steps,
                shouts);
    }

    /** The same for a return from one price, which has this standard deviation. */
    AdiMesh only(double price, double deviation) {
        return new AdiMesh(
                price * Math.exp(-Math.min(12 * deviation, 8)),
                price * Math.exp(Math.min(8 * deviation, 8)),
                List.of(new Focus(Math.log(price), SPOT_WIDTH * deviation)),
                variances,
                barriers,
                steps,
                shouts);
    }

    AdiMesh withSteps(List<Integer> others) {
        return new AdiMesh(low, high, foci, variances, barriers, others, shouts);
    }

    static double nodes(int fineness) {
        return (double) fineness * fineness * PRICE_INTERVALS * VARIANCE_INTERVALS;
    }

    /** Nodes times steps. */
    double work(int fineness) {
        return nodes(fineness)
                * fineness
                * (1 + shouts.strikes().size())
                * steps.stream().mapToInt(Integer::intValue).sum();
    }

    double[] prices(int fineness) {
        double[] prices = new double[PRICE_INTERVALS * fineness + 1];
        int last = prices.length - 1;
        double x = Math.log(low);
        double end = Math.log(high);
        double from = stretched(x);
        double spacing = (stretched(end) - from) / last;
        for (int i = 1; i < last; i++) {
            // Newton's method, with steps short enough not to leap over a focus.
            double miss = spacing;
            for (int round = 0; round < 50 && Math.abs(miss) > 1e-7 * spacing; round++) {
                x += Math.max(-0.5, Math.min(miss, 0.5)) / density(x);
                miss = from + i * spacing - stretched(x);
            }
            prices[i] = Math.exp(x);
        }
        prices[0] = low;
        prices[last] = high;
        return prices;
    }

    private double stretched(double x) {
        double product = 1;
        for (Focus focus : foci) {
            double z = (x - focus.centre) / focus.width;
            double term = Math.abs(z) + Math.sqrt(1 + z * z);
            product *= z < 0 ? 1 / term : term;
        }
        return Math.log(product);
    }

    private double density(double x) {
        double sum = 0;
        for (Focus focus : foci) {
            sum += 1 / Math.sqrt(focus.width * focus.width + (x - focus.centre) * (x - focus.centre));
        }
        return sum;
    }

    /** Zero, a claim's dates and the ex-dates among them, ascending. */
    static double[] times(List<Double> dates, Model model) {
        return Stream.of(
                        Stream.of(0.0),
                        dates.stream(),
                        model.dropsUpTo(dates.get(dates.size() - 1)).stream().map(Model.Drop::time))
                .flatMap(times -> times)
                .mapToDouble(Double::doubleValue)
                .sorted()
                .distinct()
                .toArray();
    }
}
