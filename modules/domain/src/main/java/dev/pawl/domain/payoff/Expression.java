package dev.pawl.domain.payoff;

import java.time.Instant;

/** A number that a {@link PayoffProgram} works out on one of its dates. A condition is 1 if it holds and 0 if not. */
public sealed interface Expression {
    /** A fixed number. */
    record Constant(double value) implements Expression {}

    /** A number that is carried from date to date. */
    record Variable(String name) implements Expression {}

    /** An underlying's level, as last observed. They are counted from 0. */
    record Spot(int underlying) implements Expression {}

    /** A level of the previous date, less the dividends that have gone ex since. */
    record ExDividend(Expression level) implements Expression {}

    /**
     * What special dividends have taken off the terms' levels since a time. A payoff that was set then adds it back.
     */
    record SubtractedSince(Instant time) implements Expression {}

    /** The natural logarithm. */
    record Log(Expression of) implements Expression {}

    /** The exponential. */
    record Exp(Expression of) implements Expression {}

    /** Arithmetic on two numbers, or a comparison of them. */
    record Operation(Operator operator, Expression left, Expression right) implements Expression {}

    /** What an {@link Operation} does. */
    enum Operator {
        PLUS,
        MINUS,
        TIMES,
        OVER,
        POWER,
        MIN,
        MAX,
        ABOVE,
        AT_LEAST;

        /** The relative rounding that {@link #AT_LEAST} forgives, so that a level which is met in decimals is met. */
        public static final double ROUNDING = 1e-13;

        public double apply(double left, double right) {
            return switch (this) {
                case PLUS -> left + right;
                case MINUS -> left - right;
                case TIMES -> left * right;
                case OVER -> left / right;
                case POWER -> right == 2 ? left * left : right == 0.5 ? Math.sqrt(left) : StrictMath.pow(left, right);
                case MIN -> Math.min(left, right);
                case MAX -> Math.max(left, right);
                case ABOVE -> left > right ? 1 : left <= right ? 0 : Double.NaN;
                case AT_LEAST -> 1 - ABOVE.apply(right - ROUNDING * Math.abs(right), left);
            };
        }
    }

    static Expression number(double value) {
        return new Constant(value);
    }

    static Expression spot() {
        return new Spot(0);
    }

    /**
     * The spot, for use in returns. One that dividends have taken to zero stays just above it, and has no further
     * return.
     */
    static Expression positiveSpot() {
        return spot().max(number(1e-100));
    }

    /** What a call pays, with {@code sign} 1, or a put, with -1. */
    static Expression intrinsic(int sign, Expression level, Expression strike) {
        return (sign > 0 ? level.minus(strike) : strike.minus(level)).max(number(0));
    }

    default Expression plus(Expression other) {
        return new Operation(Operator.PLUS, this, other);
    }

    default Expression minus(Expression other) {
        return new Operation(Operator.MINUS, this, other);
    }

    default Expression times(Expression other) {
        return new Operation(Operator.TIMES, this, other);
    }

    default Expression over(Expression other) {
        return new Operation(Operator.OVER, this, other);
    }

    default Expression power(double exponent) {
        return new Operation(Operator.POWER, this, number(exponent));
    }

    default Expression min(Expression other) {
        return new Operation(Operator.MIN, this, other);
    }

    default Expression max(Expression other) {
        return new Operation(Operator.MAX, this, other);
    }

    /** Whether this is strictly the greater. */
    default Expression above(Expression other) {
        return new Operation(Operator.ABOVE, this, other);
    }

    /** Whether this is the greater or the two are equal, but for rounding. */
    default Expression atLeast(Expression other) {
        return new Operation(Operator.AT_LEAST, this, other);
    }

    /** The opposite of a condition. */
    default Expression negated() {
        return number(1).minus(this);
    }
}
