package dev.pawl.pricing.grid.tree;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A tree's price, with Greeks and an error estimate from further trees. Vega comes from trees with two steps more and
 * fewer and the vol changed to match: their nodes are the same, which avoids the sawtooth of a strike or barrier moving
 * between nodes.
 */
final class TreeSlice implements SpotSlice {
    private static final double RATE_STEP = 1e-4;
    private static final double VARIANCE_STEP = 0.05;

    /** A tree's values for a model and a step count. */
    @FunctionalInterface
    interface TreeSolver {
        PriceProfile solve(Model model, int steps);
    }

    private final Model model;
    private final double expiry;
    private final int steps;
    private final int extraSteps;
    private final TreeSolver solver;
    private final PriceProfile base;
    private final Supplier<List<PriceProfile>> comparisonSolver;
    private final double safetyFactor;
    private @Nullable List<PriceProfile> bumped;
    private @Nullable List<PriceProfile> comparisons;

    /** The error is taken as {@code safetyFactor} times the greatest distance to the price from a tree of another size. */
    TreeSlice(
            Model model,
            double expiry,
            int steps,
            boolean dated,
            TreeSolver solver,
            Supplier<List<PriceProfile>> comparisonSolver,
            double safetyFactor) {
        this.model = model;
        this.expiry = expiry;
        this.steps = steps;
        // Other step counts would round exercise dates differently, which is the worse noise.
        extraSteps = dated ? 0 : 2;
        this.solver = solver;
        this.comparisonSolver = comparisonSolver;
        this.safetyFactor = safetyFactor;
        base = solver.solve(model, steps);
    }

    @Override
    public PriceAndGreeks at(double spot) {
        if (bumped == null) {
            bumped = List.of(
                    solver.solve(model.shiftVol(volShift(1)), steps + extraSteps),
                    solver.solve(model.shiftVol(volShift(-1)), steps - extraSteps),
                    solver.solve(model.shiftRate(RATE_STEP), steps),
                    solver.solve(model.shiftRate(-RATE_STEP), steps));
        }
        double[] prices =
                bumped.stream().mapToDouble(tree -> tree.at(spot).price()).toArray();
        PriceProfile.Point point = base.at(spot);
        double theta = base instanceof TruncatedLattice.RootValues front && front.stopsAt(spot)
                ? front.stoppedTheta(spot)
                : model.theta(spot, point.price(), point.delta(), point.gamma());
        return new PriceAndGreeks(
                point.price(),
                point.delta(),
                point.gamma(),
                (prices[0] - prices[1]) / (volShift(1) - volShift(-1)),
                theta,
                (prices[2] - prices[3]) / (2 * RATE_STEP));
    }

    @Override
    public double price(double spot) {
        return base.at(spot).price();
    }

    @Override
    public double error(double spot) {
        if (comparisons == null) {
            comparisons = comparisonSolver.get();
        }
        double price = price(spot);
        double farthest = comparisons.stream()
                .mapToDouble(other -> Math.abs(other.at(spot).price() - price))
                .max()
                .orElseThrow();
        return safetyFactor * farthest + 1e-8 * spot;
    }

    @Override
    public @Nullable Boundary boundary() {
        return base.boundary();
    }

    private double volShift(int sign) {
        double share = extraSteps == 0 ? VARIANCE_STEP : (double) extraSteps / steps;
        return model.vol(expiry) * (Math.sqrt(1 + sign * share) - 1);
    }
}
