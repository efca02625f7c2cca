package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.grid.fd.GridContract.Amount;
import dev.pawl.pricing.grid.fd.GridContract.Decision;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Backward induction of a contract's values on one {@link SpotMesh}, from its horizon to now. */
final class Rollback implements TimeStepper.Listener {
    private final GridContract contract;
    private final Model model;
    private final SpotMesh mesh;
    private final GridSettings settings;
    private final double[] nodes;
    private final double[] spots;
    private final double[] values;
    private final double[] rewards;
    private final double[] variances;
    private final int first;
    private final int last;
    private final DiffusionOperator diffusion;
    private final TridiagonalSystem system;
    private final @Nullable StoppingValue reward;
    private final @Nullable Rollback companion;

    /** Under local vol, whose tolerance is wider, a cubic is enough to read between nodes, and is several times faster. */
    private final @Nullable CubicWeights cubic;

    private double time;
    private double meshGrowth;
    private double topDelta;
    private int decided;
    private Boundary lastTaken = Boundary.NEVER;
    private GridSolution.@Nullable Curve laterReward;

    Rollback(GridContract contract, Model model, SpotMesh mesh, GridSettings settings, int level) {
        this.contract = contract;
        this.model = model;
        this.mesh = mesh;
        this.settings = settings;
        nodes = mesh.nodes(settings.coarsestNodes(), level);
        first = mesh.startsAtZero() ? 1 : 0;
        last = nodes.length - 1;
        spots = new double[nodes.length];
        values = new double[nodes.length];
        rewards = new double[nodes.length];
        variances = new double[nodes.length];
        diffusion = new DiffusionOperator(nodes);
        cubic = model.dynamics().isLognormal() ? null : new CubicWeights(nodes);
        system = new TridiagonalSystem(nodes.length);
        Stopping anyTime = contract.anyTime();
        if (anyTime == null) {
            reward = null;
        } else if (anyTime.kind() == Stopping.Style.SHOUT) {
            reward = new ShoutValue(anyTime.right(), contract, model, mesh, settings, level);
        } else {
            reward = StoppingValue.intrinsic(anyTime.right(), contract.strike());
        }
        companion = contract.companion() == null
                ? null
                : new Rollback(contract.companion().until(contract.horizon()), model, mesh, settings, level);
        time = contract.horizon();
        meshGrowth = mesh.drifts() ? SpotMesh.forwardGrowth(model, time) : 1;
        Arrays.setAll(spots, i -> nodes[i] * meshGrowth);
        Arrays.fill(values, contract.terminal());
    }

    static GridSolution solve(GridContract contract, Model model, SpotMesh mesh, GridSettings settings, int level) {
        Rollback rollback = new Rollback(contract, model, mesh, settings, level);
        TimeStepper.stepBack(contract.dates(model), model, settings, level, rollback.nodes, rollback);
        return rollback.solution();
    }

    @Override
    public void decide(double date) {
        if (companion != null) {
            companion.decide(date);
        }
        List<Decision> decisions = contract.decisions();
        for (; decided < decisions.size() && decisions.get(decided).time() == date; decided++) {
            Decision decision = decisions.get(decided);
            double[] trigger = sample(decision.trigger());
            double[] taken = sample(decision.taken());
            System.arraycopy(sample(decision.otherwise()), 0, values, 0, values.length);
            lastTaken = KinkSmoother.join(spots, first, values, taken, trigger);
            measureTop();
        }
    }

    @Override
    public void drop(Model.Drop drop) {
        if (companion != null) {
            companion.drop(drop);
        }
        double atBottom = values[0];
        double nextGrowth = mesh.drifts() ? meshGrowth / (1 - drop.fraction()) : 1;
        double[] exPrices = new double[nodes.length];
        Arrays.setAll(exPrices, i -> nodes[i] * nextGrowth * (1 - drop.fraction()) - drop.cash());
        if (drop.cash() > 0 || !mesh.drifts()) {
            double[] shifted = new double[nodes.length];
            Arrays.setAll(shifted, i -> valueAt(Math.max(exPrices[i], 0)));
            System.arraycopy(shifted, 0, values, 0, values.length);
        }
        MonitoredLevel monitored = mesh.monitored();
        if (monitored != null && monitored.direction() == Direction.DOWN) {
            double[] taken = new double[nodes.length];
            double[] depth = new double[nodes.length];
            double paid = monitored.paid(model, time, contract.horizon());
            Arrays.setAll(
                    taken,
                    i -> monitored.kind() == MonitoredLevel.Kind.MOVES
                            ? atBottom * exPrices[i] / monitored.level()
                            : paid);
            Arrays.setAll(depth, i -> monitored.level() - exPrices[i]);
            KinkSmoother.join(spots, first, values, taken, depth);
        }
        move(nextGrowth);
        if (reward != null) {
            reward.drop(drop);
            reward.fill(spots, rewards);
            double[] gain = new double[nodes.length];
            Arrays.setAll(gain, i -> rewards[i] - values[i]);
            KinkSmoother.join(spots, first, values, rewards, gain);
        }
        measureTop();
    }

    @Override
    public void step(TimeStepper.Step step) {
        Cancellation.check();
        if (companion != null) {
            companion.step(step);
        }
        double lag = mesh.drifts() ? 1 : step.growth();
        // Where the nodes move with the forward, each is read halfway through its move.
        model.dynamics()
                .variances(
                        model,
                        step.time(),
                        time,
                        nodes,
                        mesh.drifts() ? meshGrowth / Math.sqrt(step.growth()) : 1,
                        variances);
        diffusion.assemble(step, lag, variances, values, 0, last, system);
        system.fix(0, step.discount() * values[0]);
        system.fix(last, step.discount() * (values[last] + topDelta * spots[last] * (lag - 1)));
        topDelta *= step.discount() * step.growth();
        MonitoredLevel monitored = mesh.monitored();
        if (monitored != null) {
            int end = monitored.direction() == Direction.UP ? last : 0;
            if (monitored.kind() == MonitoredLevel.Kind.MOVES) {
                diffusion.reflect(step, values, end, end - monitored.direction().sign(), system);
            } else {
                system.fix(end, monitored.paid(model, step.time(), contract.horizon()));
            }
        }
        if (reward != null && step.time() == 0) {
            laterReward = new GridSolution.Curve(time, spots.clone(), rewards.clone());
        }
        time = step.time();
        move(mesh.drifts() ? meshGrowth / step.growth() : 1);
        Stopping anyTime = contract.anyTime();
        if (reward == null || anyTime == null) {
            system.solve(values);
        } else {
            reward.step(step);
            reward.fill(spots, rewards);
            system.solve(values, rewards, anyTime.right(), settings.solver());
        }
    }

    /** The value at any spot, at the time reached so far. Past a barrier it is continued smoothly for a node or two. */
    double valueAt(double spot) {
        if (first == 1 && spot < spots[1]) {
            return values[0] + (values[1] - values[0]) * spot / spots[1];
        }
        if (spot > spots[last]) {
            return values[last] + topDelta * (spot - spots[last]);
        }
        if (cubic != null && spot >= spots[first + 1]) {
            return cubic.read(values, spot / meshGrowth);
        }
        return GridInterpolator.read(spots, values, first, last, Math.max(spot, spots[0] - 3 * (spots[1] - spots[0])))
                .price();
    }

    GridSolution solution() {
        GridSolution.Curve held = new GridSolution.Curve(0, spots, values);
        if (laterReward == null) {
            return GridSolution.held(held, first, contract.stopping() == null ? null : lastTaken);
        }
        boolean[] stops = new boolean[nodes.length];
        for (int i = first; i <= last; i++) {
            stops[i] = system.gains(values, rewards, i);
        }
        return GridSolution.stoppable(held, first, new GridSolution.Curve(0, spots, rewards), laterReward, stops);
    }

    private double[] sample(Amount amount) {
        double[] samples = new double[nodes.length];
        Arrays.setAll(samples, i -> amount.of(spots[i], values[i], companion == null ? 0 : companion.values[i]));
        return samples;
    }

    private void move(double newGrowth) {
        meshGrowth = newGrowth;
        for (int i = 0; i < nodes.length; i++) {
            spots[i] = nodes[i] * newGrowth;
        }
    }

    /** Far up the value is taken to be linear in the spot, with this slope. */
    private void measureTop() {
        topDelta = (values[last] - values[last - 1]) / (spots[last] - spots[last - 1]);
    }
}
