package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;

/**
 * Backward induction in two dimensions, spot and running extreme, for a lookback that no change of scale makes
 * one-dimensional. There is one layer of values for each node that the extreme may reach. Where the spot meets its
 * extreme the value does not change with the extreme, which ties each layer to the ones beyond it; past that node a
 * layer holds the value with the extreme moved on.
 */
final class ExtremeRollback implements TimeStepper.Listener {
    /** One-sided differences of rising order, solved for the value that makes the slope zero. */
    private static final double[][] ZERO_SLOPE_WEIGHTS = {{1}, {4.0 / 3, -1.0 / 3}, {18.0 / 11, -9.0 / 11, 2.0 / 11}};

    private final ContinuousLookback option;
    private final Model model;
    private final GridSettings settings;
    private final int side;
    private final boolean hasBarrier;
    private final double[] spots;
    private final int first;
    private final int last;

    /** The node of the present extreme; out of range if the barrier stands before it. */
    private final int origin;

    private final double[] extremes;
    private final double[][] layers;
    private final double[] rewards;
    private final DiffusionOperator diffusion;
    private final TridiagonalSystem system;
    private double topDelta;
    private double time;

    ExtremeRollback(
            ContinuousLookback option, double extreme, Model model, SpotMesh mesh, GridSettings settings, int level) {
        this.model = model;
        time = model.years(option.expiry());
        this.option = option;
        this.settings = settings;
        side = option.follows().sign();
        hasBarrier = !mesh.startsAtZero();
        spots = mesh.nodes(settings.coarsestNodes(), level);
        first = hasBarrier ? 0 : 1;
        last = spots.length - 1;
        origin = Math.max(Arrays.binarySearch(spots, extreme), -1);
        extremes = new double[origin < 0 ? 1 : 1 + (side > 0 ? last - origin : origin - first)];
        layers = new double[extremes.length][spots.length];
        rewards = new double[spots.length];
        diffusion = new DiffusionOperator(spots);
        system = new TridiagonalSystem(spots.length);
        topDelta = option.strike() == null && side < 0 ? 1 : 0;
        for (int k = 0; k < layers.length; k++) {
            extremes[k] = k == 0 ? extreme : spots[origin + side * k];
            fillRewards(k, true, layers[k]);
        }
    }

    static GridSolution solve(
            ContinuousLookback option,
            double extreme,
            double[] dates,
            Model model,
            SpotMesh mesh,
            GridSettings settings,
            int level) {
        ExtremeRollback rollback = new ExtremeRollback(option, extreme, model, mesh, settings, level);
        TimeStepper.stepBack(dates, model, settings, level, rollback.spots, rollback);
        return rollback.solution();
    }

    /** What exercise pays, given an extreme that the strike has been folded into. */
    static double payoff(ContinuousLookback option, double spot, double extreme) {
        return option.follows().sign() * (extreme - (option.strike() == null ? spot : option.strike()));
    }

    @Override
    public void decide(double date) {}

    @Override
    public void drop(Model.Drop drop) {
        topDelta *= 1 - drop.fraction();
        for (int k = 0; k < layers.length; k++) {
            GridSolution.Curve after = new GridSolution.Curve(0, spots, layers[k].clone());
            fillRewards(k, true, rewards);
            for (int i = hasBarrier ? 1 : 0; i <= last; i++) {
                double exPrice = drop.exPrice(spots[i]);
                double value;
                if (exPrice > spots[first]) {
                    value = after.read(first, last, exPrice).price();
                } else if (hasBarrier) {
                    value = 0;
                } else {
                    value = after.values()[0] + (after.values()[1] - after.values()[0]) * exPrice / spots[1];
                }
                layers[k][i] = option.american() ? Math.max(value, rewards[i]) : value;
            }
        }
    }

    @Override
    public void step(TimeStepper.Step step) {
        Cancellation.check();
        double[] variances = new double[spots.length];
        model.dynamics().variances(model, step.time(), time, spots, 1, variances);
        time = step.time();
        for (int k = layers.length - 1; k >= 0; k--) {
            double[] values = layers[k];
            int node = origin + side * k;
            diffusion.assemble(
                    step,
                    step.growth(),
                    variances,
                    values,
                    side > 0 ? 0 : Math.max(node, 0),
                    side > 0 ? node : last,
                    system);
            system.fix(0, step.discount() * values[0]);
            system.fix(last, step.discount() * (values[last] + topDelta * spots[last] * (step.growth() - 1)));
            int further = Math.min(layers.length - 1 - k, ZERO_SLOPE_WEIGHTS.length);
            if (further > 0) {
                double level = 0;
                for (int j = 0; j < further; j++) {
                    level += ZERO_SLOPE_WEIGHTS[further - 1][j] * layers[k + 1 + j][node];
                }
                system.fix(node, level);
                for (int i = node + side; i >= 0 && i <= last; i += side) {
                    system.fix(i, layers[k + 1][i]);
                }
            } else if (origin >= 0) {
                system.fix(node, step.discount() * values[node]);
            }
            if (hasBarrier) {
                system.fix(0, 0);
            }
            if (option.american()) {
                fillRewards(k, false, rewards);
                system.solve(values, rewards, side > 0 ? Right.PUT : Right.CALL, settings.solver());
            } else {
                system.solve(values);
            }
        }
        topDelta *= step.discount() * step.growth();
    }

    private void fillRewards(int layer, boolean moving, double[] into) {
        double extreme = extremes[layer];
        for (int i = 0; i <= last; i++) {
            into[i] = payoff(option, spots[i], moving && side * (spots[i] - extreme) > 0 ? spots[i] : extreme);
        }
    }

    GridSolution solution() {
        int from = side > 0 ? 0 : Math.max(origin, 0);
        int to = side > 0 ? origin : last;
        double[] near = Arrays.copyOfRange(spots, from, to + 1);
        GridSolution.Curve held = new GridSolution.Curve(0, near, Arrays.copyOfRange(layers[0], from, to + 1));
        GridSolution.Curve reward = new GridSolution.Curve(0, near, Arrays.copyOfRange(rewards, from, to + 1));
        boolean[] stops = new boolean[near.length];
        for (int i = 0; option.american() && i < stops.length; i++) {
            stops[i] = system.gains(layers[0], rewards, from + i);
        }
        int start = from == 0 ? first : 0;
        return GridSolution.stoppable(held, start, reward, reward, stops)
                .within(new GridSolution.Curve(0, spots, layers[0]));
    }
}
