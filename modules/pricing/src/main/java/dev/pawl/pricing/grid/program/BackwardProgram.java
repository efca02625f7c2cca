package dev.pawl.pricing.grid.program;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/** What the dates of a payoff program on one underlying do to its values, for a grid with any nodes. Immutable. Internal. */
public final class BackwardProgram {
    /** How a grid switches from one smooth function to another. */
    @FunctionalInterface
    public interface Join {
        /** Overwrites {@code values} with {@code taken} where {@code trigger} is positive. */
        void apply(double[] values, double[] taken, double[] trigger);
    }

    private final ProgramStates program;

    private BackwardProgram(ProgramStates program) {
        this.program = program;
    }

    /** Throws an {@link UnpriceableException} with the reason, if no grid can hold the program. */
    public static BackwardProgram of(PayoffProgram program) {
        return new BackwardProgram(ProgramStates.of(program));
    }

    /** In years, ascending. */
    public List<Double> times(Model model) {
        return program.dates().stream().map(model::years).toList();
    }

    /** The spots at which any date's outcome changes, ascending. */
    public List<Double> levels() {
        return program.transitions().stream()
                .flatMap(List::stream)
                .flatMap(List::stream)
                .map(ProgramStates.Transition::from)
                .filter(level -> level > 0)
                .distinct()
                .sorted()
                .toList();
    }

    /** How many states there are just before a date. */
    public int states(int date) {
        return program.transitions().get(date).size();
    }

    public double meanStates() {
        return program.transitions().stream().mapToInt(List::size).average().orElseThrow();
    }

    /** One state's value at each spot just before a date, from those of every state just after it. All are discounted to today. */
    public double[] before(int date, int state, Model model, double[] spots, double[][] after, Join join) {
        Instant when = program.dates().get(date);
        double[] values = {};
        double[] below = values;
        for (ProgramStates.Transition piece : program.transitions().get(date).get(state)) {
            StepAnalysis.Outcome outcome = piece.outcome();
            double[] own = paid(outcome.payments(), when, model, spots);
            for (int i = 0; piece.next() >= 0 && i < own.length; i++) {
                own[i] += after[piece.next()][i];
            }
            if (outcome.sign() != 0) {
                double[] redeemed = paid(outcome.redeemed(), when, model, spots);
                join.apply(
                        own,
                        redeemed,
                        each(own, i -> outcome.sign() * (redeemed[i] - own[i]) - 1e-12 * Math.abs(own[i])));
            }
            if (values.length == 0) {
                values = own.clone();
            } else {
                // Each level's change is joined to nothing, since two levels may lie between the same nodes.
                double[] last = below;
                double[] change = new double[own.length];
                join.apply(change, each(own, i -> own[i] - last[i]), each(own, i -> spots[i] - piece.from()));
                for (int i = 0; i < values.length; i++) {
                    values[i] += change[i];
                }
            }
            below = own;
        }
        return values;
    }

    private static double[] paid(List<StepAnalysis.Payment> payments, Instant when, Model model, double[] spots) {
        double[] paid = new double[spots.length];
        for (StepAnalysis.Payment payment : payments) {
            StepAnalysis.Linear amount = payment.amount()
                    .times(model.discount(model.years(Objects.requireNonNullElse(payment.date(), when))));
            for (int i = 0; i < paid.length; i++) {
                paid[i] += amount.constant() + amount.slope() * spots[i];
            }
        }
        return paid;
    }

    private static double[] each(double[] like, IntToDoubleFunction element) {
        double[] values = new double[like.length];
        Arrays.setAll(values, element);
        return values;
    }
}
