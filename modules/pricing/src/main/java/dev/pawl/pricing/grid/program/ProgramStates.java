package dev.pawl.pricing.grid.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A payoff program on one underlying as a finite-state machine: for each date and each state of the variables that can be reached, what is paid and which state follows at every spot.
 *
 * @param dates ascending, each once
 * @param transitions by date and state, ascending in the spot. The first date has one state.
 */
record ProgramStates(List<Instant> dates, List<List<List<Transition>>> transitions) {
    private static final int MAX_STATES = 128;

    /** States on all dates together. */
    private static final int MAX_WORK = 40_000;

    /** {@code next} is the state on the next date, or -1 if the trade has ended. */
    record Transition(double from, StepAnalysis.Outcome outcome, int next) {}

    /** Throws an {@link UnpriceableException} with the reason, if the program is no such machine. */
    static ProgramStates of(PayoffProgram program) {
        List<Expression.Variable> names = program.variables().keySet().stream()
                .sorted(Comparator.comparing(Expression.Variable::name))
                .toList();
        NavigableMap<Instant, List<Statement>> byDate = new TreeMap<>();
        program.steps()
                .forEach(step -> byDate.merge(
                        step.date(),
                        step.statements(),
                        (first, second) ->
                                Stream.concat(first.stream(), second.stream()).toList()));
        List<List<List<Transition>>> transitions = new ArrayList<>();
        List<List<Double>> states = List.of(names.stream()
                .map(name -> Objects.requireNonNull(program.variables().get(name)))
                .toList());
        List<List<Double>> statesBefore = List.of();
        List<Statement> before = List.of();
        int work = 0;
        for (List<Statement> statements : byDate.values()) {
            Cancellation.check();
            work += states.size();
            if (states.size() > MAX_STATES || work > MAX_WORK) {
                throw new UnpriceableException("its variables take too many values for a grid");
            }
            boolean isLast = transitions.size() == byDate.size() - 1;
            if (!isLast && !transitions.isEmpty() && statements.equals(before) && states.equals(statesBefore)) {
                transitions.add(transitions.get(transitions.size() - 1));
                continue;
            }
            Map<List<Double>, Integer> reached = new LinkedHashMap<>();
            transitions.add(states.stream()
                    .map(state -> StepAnalysis.of(statements, names, state).stream()
                            .map(piece -> new Transition(
                                    piece.from(),
                                    piece.outcome(),
                                    isLast || piece.outcome().next() == null
                                            ? -1
                                            : reached.computeIfAbsent(
                                                    piece.outcome().next(), absent -> reached.size())))
                            .toList())
                    .toList());
            before = statements;
            statesBefore = states;
            states = List.copyOf(reached.keySet());
        }
        return new ProgramStates(List.copyOf(byDate.keySet()), transitions);
    }
}
