package dev.pawl.pricing.simulation;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.program.ColumnRun;
import dev.pawl.pricing.program.ProgramCode;
import org.jspecify.annotations.Nullable;

/** Runs a {@link PayoffProgram} on a {@link PathBlock}. Not thread-safe. */
final class PathProgram implements PathPayoff {
    /** Keeps a return defined when dividends have taken its base to zero. */
    private static final double MIN_LEVEL = 1e-100;

    private final ProgramCode code;
    private final ColumnRun run;

    /** Each step's point on the time grid, which every block and scenario shares. */
    private int[] points = {};

    /** The scenario that {@link #discounts} are for. */
    private @Nullable PathScenario discounted;

    private double[] discounts = {};
    private int next;

    PathProgram(PayoffProgram program) {
        // The number of underlyings matters only to decisions, which these paths do not make.
        code = new ProgramCode(program, 1);
        run = new ColumnRun(code, NormalGenerator.BLOCK);
    }

    /** A contract on the program's dates. */
    static PathContract contract(PayoffProgram program, Model model, double tailPayoff) {
        return PathContract.on(
                program.steps().stream().map(PayoffProgram.Step::date), model, tailPayoff, new PathProgram(program));
    }

    @Override
    public void pay(PathBlock paths, double[] out) {
        System.arraycopy(run.run(inputs(paths)), 0, out, 0, out.length);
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
            @Override
            public double[] spots(int step, int underlying) {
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
