package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.PayoffProgram.Step;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A program split into two whose values add up to its own, for the two-level method of Giles (2008). One has few of the barrier's dates, so its paths are cheap. The other pays what that leaves out, which is zero on most paths, so it needs fewer. Internal.
 *
 * @param thinned the program without most of the steps that only check a barrier, and with the others widened to make up for them
 * @param remainder pays what the program does, less what {@code thinned} does
 */
public record ThinnedProgram(PayoffProgram thinned, PayoffProgram remainder) {
    /** A program is not split if it would keep more than this share of its steps. */
    private static final double MOST_KEPT = 1.0 / 3;

    /** The gaps between the checks that are kept grow until they are this many years. */
    private static final double LONGEST_GAP = 28 / 365.0;

    /** How far a spot may go, in standard deviations. */
    private static final double REACH = 3.5;

    /** Minus zeta of a half, over the root of 2 pi. */
    private static final double CONTINUITY = 0.5826;

    /**
     * Empty if a split would gain little, or if the program has decisions, which cannot be learnt from a difference. Spots and vols are by underlying. They affect how small the remainder is, and not the sum.
     */
    public static Optional<ThinnedProgram> of(PayoffProgram program, Instant now, double[] spots, double[] vols) {
        List<Step> steps = program.steps();
        if (steps.stream().flatMap(Step::allStatements).anyMatch(Statement.Redemption.class::isInstance)) {
            return Optional.empty();
        }
        double[] times = steps.stream()
                .mapToDouble(step -> Years.between(now, step.date()))
                .toArray();
        double spacing = (times[times.length - 1] - times[0]) / times.length;
        ProgramCopy full = new ProgramCopy("full", 1);
        ProgramCopy taken = new ProgramCopy("thinned", -1);
        List<Step> kept = new ArrayList<>();
        List<Step> both = new ArrayList<>();
        double wanted = times[firstInReach(program, times, spots, vols)];
        for (int s = 0; s < times.length; s++) {
            Step step = steps.get(s);
            List<Statement> statements = new ArrayList<>(full.of(step.statements()));
            boolean isCheck = onlyChecks(step) && s < times.length - 1;
            if (!isCheck || times[s] >= wanted) {
                List<Statement> own = step.statements();
                if (isCheck) {
                    double gap = Math.min((times[s] - times[0]) / 2, LONGEST_GAP);
                    // A little short, so that a date a whole gap on is not lost to rounding or to summer time.
                    wanted = times[s] + 0.99 * gap;
                    own = widened(own, Math.sqrt(gap) - Math.sqrt(spacing));
                }
                kept.add(new Step(step.date(), own));
                statements.addAll(taken.of(own));
            }
            both.add(new Step(step.date(), statements));
        }
        Map<Expression.Variable, Double> variables = new HashMap<>(program.variables());
        IntStream.range(0, vols.length).forEach(a -> variables.put(vol(a), vols[a]));
        PayoffProgram thinned = new PayoffProgram(variables, kept);
        Map<Expression.Variable, Double> ofBoth = new HashMap<>(full.variables(program));
        ofBoth.putAll(taken.variables(thinned));
        return kept.size() > MOST_KEPT * steps.size()
                ? Optional.empty()
                : Optional.of(new ThinnedProgram(thinned, new PayoffProgram(ofBoth, both)));
    }

    /** The vol that widens an underlying's checks. It is a variable, so that an adjoint run can add its share to vega. */
    public static Expression.Variable vol(int underlying) {
        return new Expression.Variable("vol at barrier " + underlying);
    }

    /** Whether a program is a thinned one. */
    public static boolean readsVols(PayoffProgram program) {
        return program.variables().containsKey(vol(0));
    }

    /** The first step that does anything if all spots fall, or all rise, as far as they may. Checks before it would only make theta noisy. */
    private static int firstInReach(PayoffProgram program, double[] times, double[] spots, double[] vols) {
        ProgramCode code = new ProgramCode(program, spots.length);
        ColumnRun run = new ColumnRun(code, 2);
        ColumnRun.Inputs extremes = new ColumnRun.Inputs() {
            @Override
            public double[] spots(int step, int underlying) {
                double factor = StrictMath.exp(REACH * vols[underlying] * Math.sqrt(times[step]));
                return new double[] {spots[underlying] / factor, spots[underlying] * factor};
            }

            @Override
            public double discount(int payment) {
                return 1;
            }
        };
        run.start();
        int step = 0;
        for (; step < times.length - 1 && onlyChecks(program.steps().get(step)); step++) {
            run.runStep(step, extremes);
            if (IntStream.range(0, code.start.length)
                    .anyMatch(v -> run.variables[v][0] != code.start[v] || run.variables[v][1] != code.start[v])) {
                break;
            }
        }
        return step;
    }

    /**
     * A check that stands for several, by the continuity correction of Broadie, Glasserman and Kou (1997). It is made with the spots moved each way, which serves a barrier on either side.
     *
     * @param roots the root of the years that it stands for, less the root of those between the program's own checks
     */
    private static List<Statement> widened(List<Statement> check, double roots) {
        return roots <= 0
                ? check
                : Stream.of(-1, 1)
                        .flatMap(side -> new Substitution(
                                        variable -> variable,
                                        spot -> spot.times(new Expression.Exp(vol(spot.underlying())
                                                .times(Expression.number(side * CONTINUITY * roots)))))
                                .in(check).stream())
                        .toList();
    }

    /** Whether all that it can do is set flags or end the trade, so that a later check mostly does the same. */
    private static boolean onlyChecks(Step step) {
        return step.allStatements()
                .noneMatch(each -> each instanceof Statement.Pay
                        || (each instanceof Statement.Assign assign
                                && !(assign.value() instanceof Expression.Constant)));
    }
}
