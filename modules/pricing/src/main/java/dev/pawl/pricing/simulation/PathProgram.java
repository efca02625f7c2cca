package dev.pawl.pricing.simulation;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.program.ColumnRun;
import dev.pawl.pricing.program.DecisionPoint;
import dev.pawl.pricing.program.ProgramCode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a {@link PayoffProgram} on a {@link PathBlock}. Not thread-safe. */
final class PathProgram implements PathPayoff {
    /** Keeps a return defined when dividends have taken its base to zero. */
    private static final double MIN_LEVEL = 1e-100;

    /** A policy is learnt from at most so many blocks, and so many decisions on all of them. */
    private static final int SAMPLE_BLOCKS = 128;

    private static final int SAMPLE_DECISIONS = 2_048;

    private final ProgramCode code;
    private final ColumnRun run;

    /** Each step's point on the time grid, which every block and scenario shares. */
    private int[] points = {};

    /** The scenario that {@link #discounts} are for. */
    private @Nullable PathScenario discounted;

    private double[] discounts = {};
    private int next;

    /** Learnt in the first scenario that is run, which is the base. */
    private @Nullable RedemptionPolicy policy;

    /** While it is being learnt, the first path of the block in its sample; otherwise -1. */
    private int sampled = -1;

    /** For a program in which nobody has a choice. */
    PathProgram(PayoffProgram program) {
        this(program, 1);
    }

    PathProgram(PayoffProgram program, int underlyings) {
        code = new ProgramCode(program, underlyings);
        run = new ColumnRun(code, NormalGenerator.BLOCK);
    }

    /** A contract on the program's dates. */
    static PathContract contract(PayoffProgram program, Model model, double tailPayoff) {
        return PathContract.on(
                program.steps().stream().map(PayoffProgram.Step::date), model, tailPayoff, new PathProgram(program));
    }

    @Override
    public void pay(PathBlock paths, double[] out) {
        if (policy == null && code.decisions() > 0) {
            learnPolicy(paths.independent());
        }
        System.arraycopy(run.run(inputs(paths)), 0, out, 0, out.length);
    }

    boolean decides() {
        return code.decisions() > 0;
    }

    /** Goes back to before the first step, for {@link #runUpTo}. */
    void start() {
        run.guard();
        run.start();
        next = 0;
    }

    /** Runs the steps up to a point of the grid. */
    void runUpTo(int point, PathBlock paths) {
        ColumnRun.Inputs inputs = inputs(paths);
        for (; next < points.length && points[next] <= point; next++) {
            run.runStep(next, inputs);
        }
    }

    double[] column(Expression.Variable variable) {
        return run.column(variable);
    }

    boolean hasEnded(int path) {
        return run.hasEnded(path);
    }

    private void learnPolicy(PathBlock sample) {
        int blocks = Math.max(
                Math.min(Integer.highestOneBit(SAMPLE_DECISIONS / code.decisions()), SAMPLE_BLOCKS),
                SamplingSettings.BATCHES);
        double[] total = new double[blocks * NormalGenerator.BLOCK];
        RedemptionPolicy learnt = new RedemptionPolicy(total.length);
        policy = learnt;
        for (int block = 0; block < blocks; block++) {
            sampled = block * NormalGenerator.BLOCK;
            sample.draw(0);
            sample.simulate(sample.scenario());
            System.arraycopy(run.run(inputs(sample)), 0, total, sampled, NormalGenerator.BLOCK);
        }
        sampled = -1;
        learnt.learn(total);
    }

    private ColumnRun.Inputs inputs(PathBlock paths) {
        if (points.length == 0) {
            points = code.dates().stream().mapToInt(paths::point).toArray();
        }
        PathScenario scenario = paths.scenario();
        if (!scenario.equals(discounted)) {
            Model model = scenario.models().get(0);
            double rebased = scenario.discount(1) / model.discount(scenario.times()[1]);
            discounts = code.paymentDates().stream()
                    .mapToDouble(date -> rebased * model.discount(model.years(date)))
                    .toArray();
            discounted = scenario;
        }
        return new ColumnRun.Inputs() {
            /** The step that last read a spot, as each decision's state does. */
            private int reached;

            @Override
            public void decide(DecisionPoint point, double[] taken) {
                List<double[]> state = new ArrayList<>(point.state());
                for (int asset : scenario.withSecondFactor()) {
                    state.add(paths.secondFactor(asset, points[reached]));
                }
                DecisionPoint known = new DecisionPoint(
                        point.number(), point.sign(), point.reached(), point.paid(), point.amount(), state);
                if (sampled >= 0) {
                    Objects.requireNonNull(policy).record(known, sampled);
                }
                Objects.requireNonNull(policy).decide(known, taken);
            }

            @Override
            public double[] spots(int step, int underlying) {
                reached = step;
                return paths.spots(underlying, points[step]);
            }

            @Override
            public double discount(int payment) {
                return discounts[payment];
            }

            @Override
            public void takeOffDividends(int step, double[] levels) {
                for (int point = step == 0 ? 1 : points[step - 1] + 1; point <= points[step]; point++) {
                    double[] before = paths.beforeDrop(0, point);
                    double[] after = paths.spots(0, point);
                    for (int p = 0; p < levels.length; p++) {
                        levels[p] = before[p] == after[p]
                                ? levels[p]
                                : Math.max(levels[p] * after[p] / before[p], MIN_LEVEL);
                    }
                }
            }
        };
    }
}
