package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A {@link PayoffProgram} compiled for columns of paths. Dates that share their statements share their code. Immutable. Internal. */
public final class ProgramCode {
    final StepCode[] steps;

    /** Each variable's first value. */
    final double[] start;

    /** By step, how many payments and how many decisions the steps before it have. */
    final int[] firstPayment;

    final int[] firstDecision;

    private final List<Expression.Variable> variables;
    private final List<Instant> dates;
    private final List<Instant> paymentDates = new ArrayList<>();

    public ProgramCode(PayoffProgram program, int underlyings) {
        variables = program.variables().keySet().stream()
                .sorted(Comparator.comparing(Expression.Variable::name))
                .toList();
        start = DoubleStream.concat(
                        DoubleStream.of(1, 0),
                        variables.stream()
                                .mapToDouble(each -> Objects.requireNonNull(
                                        program.variables().get(each))))
                .toArray();
        dates = program.steps().stream().map(PayoffProgram.Step::date).toList();
        steps = new StepCode[dates.size()];
        firstPayment = new int[steps.length];
        firstDecision = new int[steps.length + 1];
        Map<List<Statement>, StepCode> shared = new HashMap<>();
        for (int s = 0; s < steps.length; s++) {
            steps[s] = shared.computeIfAbsent(
                    program.steps().get(s).statements(),
                    statements -> new StepCode(statements, variables, underlyings));
            firstPayment[s] = paymentDates.size();
            for (Optional<Instant> date : steps[s].paymentDates) {
                paymentDates.add(date.orElse(dates.get(s)));
            }
            firstDecision[s + 1] = firstDecision[s] + steps[s].decisions.size();
        }
    }

    /** By step. */
    public List<Instant> dates() {
        return dates;
    }

    /** By payment, in the order of {@link ColumnRun.Inputs#discount}. */
    public List<Instant> paymentDates() {
        return Collections.unmodifiableList(paymentDates);
    }

    public boolean pays(int step) {
        return !steps[step].paymentDates.isEmpty();
    }

    /** The first date on which it may pay, or else its last. */
    public Instant nextPayingDate() {
        return dates.get(
                IntStream.range(0, steps.length).filter(this::pays).findFirst().orElse(steps.length - 1));
    }

    public int decisions() {
        return firstDecision[steps.length];
    }

    /** The operations on one path. */
    public long operations() {
        return Stream.of(steps).mapToLong(step -> step.instructions.length).sum();
    }

    /** The columns that an adjoint run keeps. */
    public long checkpoints() {
        return Stream.of(steps).mapToLong(step -> step.stored.length).sum();
    }

    /** Whether it takes dividends out of a level, which has no adjoint. */
    public boolean readsDividends() {
        return Stream.of(steps)
                .distinct()
                .flatMap(step -> Stream.of(step.instructions))
                .anyMatch(each -> each.op() == Instruction.Op.EX_DIVIDEND);
    }

    boolean has(Expression.Variable variable) {
        return variables.contains(variable);
    }

    int number(Expression.Variable variable) {
        return variables.indexOf(variable) + 2;
    }

    int registers() {
        return Stream.of(steps).mapToInt(step -> step.instructions.length).max().orElseThrow();
    }
}
