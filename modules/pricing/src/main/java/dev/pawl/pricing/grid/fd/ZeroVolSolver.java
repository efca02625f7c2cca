package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.fd.GridContract.Decision;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Prices a {@link GridContract} at zero vol, where the spot has one path and the holder makes the best decisions on it.
 */
final class ZeroVolSolver {
    private static final double NO_DEVIATION = 1e-7;

    /** The best time to stop is a smooth maximum, so this many sample times find its value to about nine digits. */
    private static final int SAMPLES = 1000;

    private static final double SPOT_STEP = 1e-5;

    /** The spot at a time. An ex-date has two points, and observations see the later, ex-dividend one. */
    record PathPoint(double time, double spot, boolean observed) {}

    private ZeroVolSolver() {}

    static boolean suits(Model model, double horizon) {
        return model.variance(horizon) < NO_DEVIATION * NO_DEVIATION;
    }

    static SpotSlice solve(GridContract contract, Model model) {
        return slice(
                model,
                contract.horizon(),
                contract.scale(),
                0,
                shifted -> spot -> {
                    List<PathPoint> path = path(contract.dates(shifted), shifted, spot);
                    return values(contract, shifted, path)[0];
                },
                contract.stopping() == null ? null : boundary(contract, contract.stopping(), model));
    }

    /** A slice from the value of the path from each spot. Differences are taken on the {@code side} given, or both. */
    static SpotSlice slice(
            Model model,
            double horizon,
            double scale,
            int side,
            Function<Model, DoubleUnaryOperator> valuer,
            @Nullable Boundary boundary) {
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                double step = SPOT_STEP * spot;
                double price = price(spot);
                double middle = spot + side * step;
                double up = price(middle + step);
                double down = price(middle - step);
                double delta = (up - down) / (2 * step);
                double bend = up - 2 * price(middle) + down;
                double gamma = Math.abs(bend) < 1e-13 * (scale + Math.abs(price)) ? 0 : bend / (step * step);
                double rho = (valuer.apply(model.shiftRate(SPOT_STEP)).applyAsDouble(spot)
                                - valuer.apply(model.shiftRate(-SPOT_STEP)).applyAsDouble(spot))
                        / (2 * SPOT_STEP);
                boolean ended = delta == 0 && rho == 0;
                boolean exercised = boundary != null && boundary.contains(spot) && rho == 0;
                // On a kink, time carries the spot to one side of it.
                double ahead = Math.signum(model.shortDrift()) * step;
                boolean isKink = side == 0 && ahead != 0 && Math.abs(bend) > 1e-3 * Math.abs(up - down);
                double slope = isKink ? (price(spot + ahead) - price) / ahead : delta;
                double theta = ended || exercised ? 0 : model.theta(spot, price, slope, 0);
                return new PriceAndGreeks(price, delta, gamma, 0, theta, rho);
            }

            @Override
            public double price(double spot) {
                return valuer.apply(model).applyAsDouble(spot);
            }

            @Override
            public double error(double spot) {
                return scale * (1e-8 + Math.sqrt(model.variance(horizon)));
            }

            @Override
            public @Nullable Boundary boundary() {
                return boundary;
            }
        };
    }

    static List<PathPoint> path(double[] dates, Model model, double start) {
        List<PathPoint> path = new ArrayList<>(List.of(new PathPoint(0, start, false)));
        double spot = start;
        for (int i = 1; i < dates.length; i++) {
            double early = dates[i - 1];
            double late = dates[i];
            int samples = (int) Math.ceil(SAMPLES * (late - early) / dates[dates.length - 1]);
            double base = spot;
            for (int k = samples - 1; k >= 0; k--) {
                double time = late - (late - early) * k / samples;
                spot = base * Math.exp(model.growth(time) - model.growth(early));
                path.add(new PathPoint(time, spot, false));
            }
            for (Model.Drop drop : model.dropsUpTo(late)) {
                spot = drop.time() == late ? drop.exPrice(spot) : spot;
            }
            path.add(new PathPoint(late, spot, true));
        }
        return path;
    }

    /** The value at each point of the path, discounted to now. */
    private static double[] values(GridContract contract, Model model, List<PathPoint> path) {
        MonitoredLevel monitored = contract.monitored();
        double[] others =
                contract.companion() == null ? new double[path.size()] : values(contract.companion(), model, path);
        double[] values = new double[path.size()];
        double value = contract.terminal() * model.discount(contract.horizon());
        int decided = 0;
        for (int i = path.size() - 1; i >= 0; i--) {
            PathPoint point = path.get(i);
            double discount = model.discount(point.time);
            List<Decision> decisions = contract.decisions();
            while (point.observed
                    && decided < decisions.size()
                    && decisions.get(decided).time() == point.time) {
                Decision decision = decisions.get(decided++);
                double held = value / discount;
                double other = others[i] / discount;
                boolean taken = decision.trigger().of(point.spot, held, other) > 0;
                value = discount * (taken ? decision.taken() : decision.otherwise()).of(point.spot, held, other);
            }
            Stopping anyTime = contract.anyTime();
            if (anyTime != null) {
                value = Math.max(value, reward(contract, anyTime, model, point));
            }
            if (monitored != null && monitored.direction().reaches(point.spot, monitored.level())) {
                double hit = i == 0 ? 0 : crossing(path.get(i - 1), point, monitored.level());
                value = model.discount(hit) * monitored.paid(model, hit, contract.horizon());
            }
            values[i] = value;
        }
        return values;
    }

    private static double reward(GridContract contract, Stopping stopping, Model model, PathPoint point) {
        double paidAt = stopping.kind() == Stopping.Style.SHOUT ? contract.horizon() : point.time;
        return model.discount(paidAt) * stopping.right().intrinsic(point.spot, contract.strike());
    }

    private static double crossing(PathPoint before, PathPoint after, double level) {
        double share = Math.log(level / before.spot) / Math.log(after.spot / before.spot);
        return share > 0 && share < 1 ? before.time + share * (after.time - before.time) : after.time;
    }

    /** Scans spots that are in or near the money, then bisects for each edge of the stopping region. */
    private static Boundary boundary(GridContract contract, Stopping stopping, Model model) {
        DoublePredicate stops = spot -> stops(contract, stopping, model, spot);
        int sign = stopping.right().sign();
        double[] spots = IntStream.rangeClosed(-8, 24)
                .mapToDouble(k -> contract.strike() * Math.exp(sign * (k * Math.abs(k) / 100.0 + 1e-9)))
                .sorted()
                .toArray();
        int[] inside = IntStream.range(0, spots.length)
                .filter(i -> stops.test(spots[i]))
                .toArray();
        if (inside.length == 0) {
            return Boundary.NEVER;
        }
        int low = inside[0];
        int high = inside[inside.length - 1];
        return new Boundary(
                low == 0 ? 0 : edge(stops, spots[low], spots[low - 1]),
                high == spots.length - 1 ? Double.POSITIVE_INFINITY : edge(stops, spots[high], spots[high + 1]));
    }

    private static boolean stops(GridContract contract, Stopping stopping, Model model, double spot) {
        double[] dates = contract.dates(model);
        if (stopping.kind() != Stopping.Style.ON_DATES) {
            List<PathPoint> path = path(dates, model, spot);
            double now = reward(contract, stopping, model, path.get(0));
            return now > values(contract, model, path)[1] + 1e-14 * spot;
        }
        // A Bermudan's boundary is at its next date, so the path is followed from that spot at that date.
        Decision next = contract.decisions().get(contract.decisions().size() - 1);
        double[] later =
                Arrays.stream(dates).filter(date -> date >= next.time()).toArray();
        double held = later.length == 1 ? 0 : values(contract, model, path(later, model, spot))[0];
        return next.trigger().of(spot, held / model.discount(next.time()), 0) > 0;
    }

    private static double edge(DoublePredicate stops, double inside, double outside) {
        double in = inside;
        double out = outside;
        for (int round = 0; round < 30; round++) {
            double middle = (in + out) / 2;
            if (stops.test(middle)) {
                in = middle;
            } else {
                out = middle;
            }
        }
        return in;
    }
}
