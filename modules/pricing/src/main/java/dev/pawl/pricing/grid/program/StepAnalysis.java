package dev.pawl.pricing.grid.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what a date's statements do at every spot, from one state of the variables. Numbers are followed as linear functions of the spot, and the range is cut wherever a comparison, a minimum or a maximum changes sides.
 */
final class StepAnalysis {
    private static final int MAX_PIECES = 64;

    /** What is not linear in the spot, or depends on an earlier one. */
    private static final Linear UNKNOWN = new Linear(Double.NaN, Double.NaN);

    /** {@code constant} plus {@code slope} times the spot. */
    record Linear(double constant, double slope) {
        static Linear of(double constant) {
            return new Linear(constant, 0);
        }

        Linear plus(double units, Linear other) {
            return new Linear(constant + units * other.constant, slope + units * other.slope);
        }

        Linear times(double factor) {
            return new Linear(constant * factor, slope * factor + 0.0);
        }
    }

    /** {@code date} is absent for the step's own. */
    record Payment(@Nullable Instant date, Linear amount) {}

    /**
     * What happens over a range of spots.
     *
     * @param next the variables afterwards, NaN where they depend on the spot; absent if the trade has ended
     * @param sign 1 or -1 if the holder or the issuer may have {@code redeemed} instead, and otherwise 0
     */
    record Outcome(List<Payment> payments, @Nullable List<Double> next, int sign, List<Payment> redeemed) {}

    /** An outcome from a spot up to the next piece's. */
    record Piece(double from, Outcome outcome) {}

    private final List<Expression.Variable> names;
    private final Linear[] variables;
    private final double from;
    private final List<Payment> payments = new ArrayList<>();
    private List<Payment> redeemed = List.of();
    private Linear spot = new Linear(0, 1);
    private double to = Double.POSITIVE_INFINITY;
    private int sign;
    private boolean hasEnded;

    private StepAnalysis(List<Expression.Variable> names, List<Double> state, double from) {
        this.names = names;
        this.from = from;
        variables = state.stream().map(Linear::of).toArray(Linear[]::new);
    }

    /**
     * The pieces, ascending from a spot of zero.
     *
     * @throws UnpriceableException if a payment or a condition is not linear in this date's spot
     */
    static List<Piece> of(List<Statement> statements, List<Expression.Variable> names, List<Double> state) {
        List<Piece> pieces = new ArrayList<>();
        double from = 0;
        for (int count = 0; from < Double.POSITIVE_INFINITY; count++) {
            if (count == MAX_PIECES) {
                throw new UnpriceableException("its payoff has too many pieces for a grid");
            }
            StepAnalysis analysis = new StepAnalysis(names, state, from);
            analysis.run(statements);
            Outcome outcome = new Outcome(
                    analysis.payments,
                    analysis.hasEnded
                            ? null
                            : Stream.of(analysis.variables)
                                    .map(each -> each.slope == 0 ? each.constant + 0.0 : Double.NaN)
                                    .toList(),
                    analysis.sign,
                    analysis.redeemed);
            if (pieces.isEmpty() || !pieces.get(pieces.size() - 1).outcome.equals(outcome)) {
                pieces.add(new Piece(from, outcome));
            }
            from = analysis.to;
        }
        return pieces;
    }

    private void run(List<Statement> statements) {
        for (int i = 0; i < statements.size() && !hasEnded; i++) {
            run(statements.get(i));
        }
    }

    private void run(Statement statement) {
        if (statement instanceof Statement.Assign assign) {
            variables[names.indexOf(assign.variable())] = valueOf(assign.value());
        } else if (statement instanceof Statement.Fixed fixed) {
            spot = Linear.of(fixed.level());
        } else if (statement instanceof Statement.Pay pay) {
            payments.add(payment(pay));
        } else if (statement instanceof Statement.Branch branch) {
            run(holds(branch.condition()) ? branch.then() : branch.otherwise());
        } else if (statement instanceof Statement.CheckKnock knock) {
            run(holds(knock.condition()) ? knock.onHit() : List.of());
        } else if (statement instanceof Statement.CheckBarrier barrier) {
            Linear level = Linear.of(barrier.level());
            run((barrier.isUp() ? isAtLeast(spot, level) : isAtLeast(level, spot)) ? barrier.onHit() : List.of());
        } else if (statement instanceof Statement.Redemption right) {
            if (sign != 0) {
                throw new UnpriceableException("a grid makes only one decision on a date");
            }
            sign = right.party().sign();
            redeemed = Stream.concat(payments.stream(), Stream.of(payment(right.payment())))
                    .toList();
        } else if (statement instanceof Statement.End) {
            hasEnded = true;
        }
    }

    private Payment payment(Statement.Pay pay) {
        return new Payment(pay.date(), known(valueOf(pay.amount())));
    }

    private boolean holds(Expression condition) {
        return known(valueOf(condition)).constant != 0;
    }

    private static Linear known(Linear value) {
        if (!Double.isFinite(value.constant + value.slope)) {
            throw new UnpriceableException(
                    "a grid needs payments and conditions that are piecewise linear in the spot, and a state of few values");
        }
        return value;
    }

    private Linear valueOf(Expression expression) {
        if (expression instanceof Expression.Constant constant) {
            return Linear.of(constant.value());
        } else if (expression instanceof Expression.Variable variable) {
            return variables[names.indexOf(variable)];
        } else if (expression instanceof Expression.Spot) {
            return spot;
        } else if (expression instanceof Expression.Operation operation) {
            return apply(operation.operator(), valueOf(operation.left()), valueOf(operation.right()));
        }
        return expression instanceof Expression.SubtractedSince ? Linear.of(0) : UNKNOWN;
    }

    private Linear apply(Expression.Operator operator, Linear a, Linear b) {
        if (Double.isNaN(a.constant + b.constant)) {
            return UNKNOWN;
        }
        if (a.slope == 0 && b.slope == 0) {
            return Linear.of(operator.apply(a.constant, b.constant));
        }
        return switch (operator) {
            case PLUS -> a.plus(1, b);
            case MINUS -> a.plus(-1, b);
            case TIMES -> b.slope == 0 ? a.times(b.constant) : a.slope == 0 ? b.times(a.constant) : UNKNOWN;
            case OVER -> b.slope == 0 ? a.times(1 / b.constant) : UNKNOWN;
            case POWER -> UNKNOWN;
            case MIN -> isAtLeast(a, b) ? b : a;
            case MAX -> isAtLeast(a, b) ? a : b;
            case ABOVE -> Linear.of(isAtLeast(b, a) ? 0 : 1);
            case AT_LEAST -> Linear.of(isAtLeast(a, b) ? 1 : 0);
        };
    }

    /** Just above {@link #from}. The piece ends where the answer would change. */
    private boolean isAtLeast(Linear a, Linear b) {
        Linear excess = a.plus(-1, b);
        if (excess.slope == 0) {
            return excess.constant >= 0;
        }
        double root = -excess.constant / excess.slope;
        to = root > from ? Math.min(to, root) : to;
        return (root > from) == (excess.slope < 0);
    }
}
