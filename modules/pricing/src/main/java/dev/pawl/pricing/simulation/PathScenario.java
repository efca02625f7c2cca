package dev.pawl.pricing.simulation;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The base market of a simulation, or one bumped for a Greek: each underlying's move over each step of a
 * time grid, and how shocks are correlated.
 */
final class PathScenario {
    /**
     * How early exercise is decided: the base and spot bumps each apply the policy, and other bumps reuse the base's
     * decisions.
     */
    enum Role {
        BASE,
        DECIDES,
        FOLLOWS
    }

    private final Role role;
    private final List<Model> models;
    private final double[][] mixing;
    private final double[] times;
    private final double elapsed;
    private final double until;

    private final double[][] deviation;
    private final AssetDynamics.PathStep[][] moves;
    private final double[] discount;

    /**
     * Discretises the models on the time grid.
     *
     * @param mixing by underlying and then by independent shock
     */
    PathScenario(Role role, List<Model> models, double[][] mixing, double[] times) {
        this(role, models, mixing, times, 0, times[times.length - 1]);
    }

    /** Paths start at {@code elapsed}, and the steps before the point at {@code until} shrink to make room. */
    private PathScenario(
            Role role, List<Model> models, double[][] mixing, double[] times, double elapsed, double until) {
        this.until = until;
        this.role = role;
        this.models = models;
        this.mixing = mixing;
        this.times = times;
        this.elapsed = elapsed;
        int steps = times.length - 1;

        deviation = new double[models.size()][steps];
        moves = new AssetDynamics.PathStep[models.size()][steps];
        for (int a = 0; a < models.size(); a++) {
            Model model = models.get(a).frozenAt(Years.after(models.get(a).now(), elapsed));
            for (int s = 0; s < steps; s++) {
                double from = shrunk(times[s]);
                double to = shrunk(times[s + 1]);
                moves[a][s] = model.dynamics().step(model, from, to);
                deviation[a][s] = Math.sqrt(model.variance(from, to));
            }
        }
        discount = Arrays.stream(times).map(this::discountTo).toArray();
    }

    PathScenario with(Role newRole, int asset, UnaryOperator<Model> change) {
        List<Model> changed = new ArrayList<>(models);
        changed.set(asset, change.apply(models.get(asset)));
        return new PathScenario(newRole, changed, mixing, times, elapsed, until);
    }

    PathScenario withRateShift(double shift) {
        List<Model> shifted =
                models.stream().map(model -> model.shiftRate(shift)).toList();
        return new PathScenario(Role.FOLLOWS, shifted, mixing, times, elapsed, until);
    }

    PathScenario withMixing(double[][] newMixing) {
        return new PathScenario(Role.FOLLOWS, models, newMixing, times, elapsed, until);
    }

    PathScenario startingAt(double time, double firstDate) {
        return new PathScenario(Role.FOLLOWS, models, mixing, times, time, firstDate);
    }

    /** The underlyings, by index, whose variance is a second factor. */
    int[] withSecondFactor() {
        return IntStream.range(0, models.size())
                .filter(a -> models.get(a).dynamics() instanceof StochasticVolatility)
                .toArray();
    }

    Role role() {
        return role;
    }

    List<Model> models() {
        return models;
    }

    double[][] mixing() {
        return mixing;
    }

    /** From zero. Step s runs from point s to point s + 1. */
    double[] times() {
        return times;
    }

    int steps() {
        return times.length - 1;
    }

    /** The point of the grid that is at this time. */
    int point(double time) {
        return Arrays.binarySearch(times, time);
    }

    AssetDynamics.PathStep move(int asset, int step) {
        return moves[asset][step];
    }

    /** That of a step's log return at the quoted vols, which is what control variates take whatever the dynamics. */
    double deviation(int asset, int step) {
        return deviation[asset][step];
    }

    double discount(int point) {
        return discount[point];
    }

    private double shrunk(double time) {
        return time < until ? time + elapsed * (1 - time / until) : time;
    }

    private double discountTo(double time) {
        return Math.exp(models.get(0).accrued(elapsed) - models.get(0).accrued(time));
    }
}
