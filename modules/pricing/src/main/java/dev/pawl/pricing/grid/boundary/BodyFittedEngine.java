package dev.pawl.pricing.grid.boundary;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.Settings;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The {@code body-fitted} engine for Americans: front fixing, in which the exercise boundary is a node at every step.
 * That leaves a smooth second-order error, which extrapolation removes.
 */
public final class BodyFittedEngine implements OneFactorPricer<American> {
    public static final EngineType TYPE = new EngineType(
            "body-fitted",
            "finite differences on a grid fixed to the exercise boundary: Americans in flat markets",
            new EngineType.Refinement("steps", List.of(24, 48, 100, 200, 400, 800)),
            settings -> new BodyFittedEngine(settings).engine());

    private static final int NODES_PER_STEP = 2;

    /** The drift, in standard deviations, beyond which the premium is too thin a layer for an even grid. */
    private static final double MAX_DRIFT = 4;

    private final int coarsestSteps;
    private final boolean extrapolate;

    private BodyFittedEngine(Settings settings) {
        coarsestSteps = (settings.integer("steps", 200, 24, 3200) + 3) / 4;
        extrapolate = settings.flag("extrapolate", true);
    }

    @Override
    public Optional<String> refusal(American option, Model model) {
        StoppingProblem problem = problem(option, model);
        return problem.refusal(model, option.strike())
                .or(() -> problem.neverStops() || problem.driftInDeviations() <= MAX_DRIFT
                        ? Optional.empty()
                        : Optional.of("the vol is too low for this drift"));
    }

    @Override
    public SpotSlice solve(American option, Model model) {
        return problem(option, model).neverStops()
                ? PremiumSlice.neverStopped(problem(option, model), option.strike())
                : new BumpedSlice(model, shifted -> new Solved(problem(option, shifted), option.strike()));
    }

    private static StoppingProblem problem(American option, Model model) {
        return StoppingProblem.of(false, option.right(), model, model.years(option.expiry()));
    }

    /** Three grids, each twice as fine as the last; the coarsest serves the error estimate alone. */
    private final class Solved implements PriceProfile {
        private final StoppingProblem problem;
        private final double strike;
        private final Map<Integer, FrontFixing> grids = new HashMap<>();

        Solved(StoppingProblem problem, double strike) {
            this.problem = problem;
            this.strike = strike;
        }

        @Override
        public Point at(double spot) {
            int sign = problem.sign();
            if (stopsAt(spot)) {
                return new Point(sign * (spot - strike), sign, 0);
            }
            PriceAndGreeks european = problem.european(spot / strike, problem.expiry());
            Point premium = premium(2, spot, extrapolate);
            return new Point(
                    Math.max(strike * (european.price() + Math.max(premium.price(), 0)), sign * (spot - strike)),
                    european.delta() + premium.delta(),
                    (european.gamma() + premium.gamma()) / strike);
        }

        @Override
        public double error(double spot) {
            double best = premium(2, spot, true).price();
            double correction = Math.abs(best - premium(2, spot, false).price());
            double change = Math.abs(best - premium(1, spot, true).price());
            return strike * (change + (extrapolate ? 0.1 : 1) * correction + 1e-8);
        }

        @Override
        public Boundary boundary() {
            if (!hasBoundary()) {
                return Boundary.NEVER;
            }
            double fine = grid(2).boundary();
            double level = extrapolate ? fine + (fine - grid(1).boundary()) / 3 : fine;
            return Boundary.beyond(problem.sign() > 0 ? Right.CALL : Right.PUT, strike * level);
        }

        @Override
        public boolean stopsAt(double spot) {
            return boundary().contains(spot);
        }

        /** A rate bumped across zero may leave no boundary. */
        private boolean hasBoundary() {
            return !problem.neverStops();
        }

        private Point premium(int level, double spot, boolean extrapolated) {
            if (!hasBoundary() || stopsAt(spot)) {
                return new Point(0, 0, 0);
            }
            return GridInterpolator.extrapolate(
                    grid(level - 1).premium(spot / strike),
                    grid(level).premium(spot / strike),
                    extrapolated ? 1.0 / 3 : 0);
        }

        private FrontFixing grid(int level) {
            int steps = coarsestSteps << level;
            return grids.computeIfAbsent(level, key -> new FrontFixing(problem, steps, NODES_PER_STEP * steps));
        }
    }

    private Engine engine() {
        return new Engine()
                .costing(claim -> 1.6e3 * coarsestSteps * coarsestSteps)
                .with(American.class, this);
    }
}
