package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A claim restated for finite differences: a terminal value, dated decisions, a right to stop and a continuous barrier.
 * Times are years from now.
 *
 * @param scale the amount that errors are measured against
 * @param strike the level at which the value is least smooth
 * @param degree the power of the spot that the value grows with
 * @param terminal the value at the horizon, before any decision there
 * @param decisions latest first; those at one time apply in the order listed
 * @param companion a second claim, whose value the decisions may look at
 */
record GridContract(
        double horizon,
        double scale,
        double strike,
        int degree,
        double terminal,
        List<Decision> decisions,
        @Nullable Stopping stopping,
        @Nullable MonitoredLevel monitored,
        @Nullable GridContract companion) {

    /** A smooth function of the spot, the continuation value, and the companion's value. */
    @FunctionalInterface
    interface Amount {
        double of(double spot, double held, double companion);
    }

    /** At {@code time} the value becomes {@code taken} where {@code trigger} is positive, else {@code otherwise}. */
    record Decision(double time, Amount trigger, Amount taken, Amount otherwise) {
        Decision(double time, Amount trigger, Amount taken) {
            this(time, trigger, taken, (spot, held, companion) -> held);
        }
    }

    /** A right to exercise or shout, on set dates or at any time. The engine reports its boundary. */
    record Stopping(Style kind, Right right) {
        enum Style {
            ON_DATES,
            EXERCISE,
            SHOUT,
            /** Exercise of a lookback with a second dimension. */
            ON_EXTREME
        }
    }

    /** A continuously monitored barrier or running extreme. */
    record MonitoredLevel(Kind kind, Direction direction, double level, double amount) {
        enum Kind {
            PAYS_AT_HIT,
            PAYS_AT_HORIZON,
            /** The level is a running extreme, and the value is homogeneous in it and the spot. */
            MOVES
        }

        double paid(Model model, double time, double horizon) {
            return kind == Kind.PAYS_AT_HIT ? amount : amount * Math.exp(model.accrued(time) - model.accrued(horizon));
        }
    }

    /** Pays {@code terminal} at the horizon, and nothing else. */
    static GridContract paying(double terminal, double horizon, double scale, double strike) {
        return new GridContract(horizon, scale, strike, 1, terminal, List.of(), null, null, null);
    }

    /** With a decision that is no later than any so far. */
    GridContract after(Decision earlier) {
        List<Decision> all =
                Stream.concat(decisions.stream(), Stream.of(earlier)).toList();
        return new GridContract(horizon, scale, strike, degree, terminal, all, stopping, monitored, companion);
    }

    GridContract ofDegree(int power) {
        return new GridContract(horizon, scale, strike, power, terminal, decisions, stopping, monitored, companion);
    }

    GridContract with(Stopping right) {
        return new GridContract(horizon, scale, strike, degree, terminal, decisions, right, monitored, companion);
    }

    GridContract with(@Nullable MonitoredLevel level) {
        return new GridContract(horizon, scale, strike, degree, terminal, decisions, stopping, level, companion);
    }

    GridContract withCompanion(GridContract other) {
        return new GridContract(
                Math.max(horizon, other.horizon),
                scale,
                strike,
                degree,
                terminal,
                decisions,
                stopping,
                monitored,
                other);
    }

    /** The same claim, rolled back from a horizon that is no earlier. */
    GridContract until(double later) {
        return new GridContract(later, scale, strike, degree, terminal, decisions, stopping, monitored, companion);
    }

    /** The right that may be used at any time, if there is one. */
    @Nullable
    Stopping anyTime() {
        return stopping == null || stopping.kind == Stopping.Style.ON_DATES ? null : stopping;
    }

    /** Whether it may be exercised at any time. */
    boolean exercises() {
        return stopping != null && stopping.kind == Stopping.Style.EXERCISE;
    }

    /** Now, the horizon, and every time between at which something happens or a coefficient jumps, ascending. */
    double[] dates(Model model) {
        return dates(model, model.knots(horizon));
    }

    /** The same where only jumps in the vol count, since a step takes any rates exactly. */
    double[] volDates(Model model) {
        return dates(model, model.quotedVariance().knotsBefore(horizon));
    }

    private double[] dates(Model model, double[] knots) {
        return Stream.of(
                        DoubleStream.of(0, horizon),
                        decisions.stream().mapToDouble(Decision::time),
                        companion == null ? DoubleStream.empty() : Arrays.stream(companion.dates(model, knots)),
                        model.dropsUpTo(horizon).stream().mapToDouble(Model.Drop::time),
                        Arrays.stream(knots))
                .flatMapToDouble(times -> times)
                .sorted()
                .distinct()
                .toArray();
    }
}
