package dev.pawl.domain.script;

import dev.pawl.domain.Limits;
import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Expression.Operator;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A compiled expression of a script. Constant parts are worked out as it is built.
 *
 * @param isCondition whether it is true or false; a condition may stand for 1 or 0, but no number for a condition
 * @param size the operations that evaluating it takes
 */
record Value(Expression expression, boolean isCondition, int size) {
    static Value of(double number) {
        return of(Expression.number(number), false);
    }

    static Value of(Expression leaf, boolean isCondition) {
        return new Value(leaf, isCondition, 1);
    }

    /** An operator or a function applied to its arguments. */
    static Value apply(Token function, List<Value> arguments) {
        Value a = arguments.get(0);
        Value b = arguments.get(arguments.size() - 1);
        Value result = switch (function.text()) {
            case "+", "sum" -> fold(Operator.PLUS, arguments);
            case "-" -> (arguments.size() == 1 ? of(0) : a).with(Operator.MINUS, b);
            case "*" -> a.with(Operator.TIMES, b);
            case "/" -> a.with(Operator.OVER, b);
            case "^" -> a.with(Operator.POWER, b);
            case ">=" -> a.atLeast(b);
            case "<=" -> b.atLeast(a);
            case "<" -> a.atLeast(b).not();
            case ">" -> b.atLeast(a).not();
            case "==" -> a.atLeast(b).and(b.atLeast(a));
            case "!=" -> a.atLeast(b).and(b.atLeast(a)).not();
            case "not" -> a.condition(function).not();
            case "and" -> a.condition(function).and(b.condition(function));
            case "or" ->
                a.condition(function).not().and(b.condition(function).not()).not();
            case "min" -> fold(Operator.MIN, arguments);
            case "max" -> fold(Operator.MAX, arguments);
            case "mean" -> fold(Operator.PLUS, arguments).with(Operator.OVER, of(arguments.size()));
            case "abs" -> only(function, arguments).with(Operator.MAX, of(0).with(Operator.MINUS, a));
            case "sqrt" -> only(function, arguments).with(Operator.POWER, of(0.5));
            case "log" -> only(function, arguments).mapped(StrictMath::log, Expression.Log::new);
            case "exp" -> only(function, arguments).mapped(StrictMath::exp, Expression.Exp::new);
            default ->
                throw function.error("there is no function " + function.text()
                        + "; there are min, max, sum, mean, abs, sqrt, log, exp and count");
        };
        function.require(
                result.size <= Limits.SCRIPT_DATE_WORK, "this takes over " + Limits.SCRIPT_DATE_WORK + " operations");
        return result;
    }

    boolean isConstant() {
        return expression instanceof Expression.Constant;
    }

    /** Its number, which must be known at booking. */
    double constant(Token where) {
        if (!(expression instanceof Expression.Constant constant)) {
            throw where.error("this must be known at booking, and so cannot depend on a price or a variable");
        }
        where.require(
                Math.abs(constant.value()) <= Limits.MAGNITUDE,
                "this must be a number of at most 1e15 in size, but is " + constant.value());
        return constant.value();
    }

    /** As {@link #constant}, for a whole number in a range. */
    int whole(Token where, String what, int least, int most) {
        double number = constant(where);
        where.require(
                number == Math.rint(number) && number >= least && number <= most,
                what + " must be a whole number from " + least + " to " + most + ", but is "
                        + BigDecimal.valueOf(number).stripTrailingZeros().toPlainString());
        return (int) number;
    }

    Value condition(Token where) {
        where.require(isCondition, where.shown() + " needs a condition, such as a comparison, and not a number");
        return this;
    }

    Value with(Operator operator, Value other) {
        return expression instanceof Expression.Constant left && other.expression instanceof Expression.Constant right
                ? of(operator.apply(left.value(), right.value()))
                : new Value(
                        new Expression.Operation(operator, expression, other.expression), false, size + other.size + 1);
    }

    private Value mapped(DoubleUnaryOperator function, UnaryOperator<Expression> node) {
        return expression instanceof Expression.Constant constant
                ? of(function.applyAsDouble(constant.value()))
                : new Value(node.apply(expression), false, size + 1);
    }

    private Value atLeast(Value other) {
        return with(Operator.AT_LEAST, other).asCondition();
    }

    private Value and(Value other) {
        return with(Operator.TIMES, other).asCondition();
    }

    private Value not() {
        return of(1).with(Operator.MINUS, this).asCondition();
    }

    private Value asCondition() {
        return new Value(expression, true, size);
    }

    private static Value fold(Operator operator, List<Value> values) {
        Value folded = values.stream()
                .reduce((left, right) -> left.with(operator, right))
                .orElseThrow();
        return new Value(folded.expression, false, folded.size);
    }

    private static Value only(Token function, List<Value> arguments) {
        function.require(arguments.size() == 1, function.text() + " takes one argument");
        return arguments.get(0);
    }
}
