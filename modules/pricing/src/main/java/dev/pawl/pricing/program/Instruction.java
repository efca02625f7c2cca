package dev.pawl.pricing.program;

/**
 * One operation on columns. Its result is the register with its own index, and {@code a}, {@code b} and {@code c} are earlier registers unless the operation says otherwise.
 */
record Instruction(Op op, int a, int b, int c, double constant) {
    enum Op {
        CONSTANT,
        /** The level of underlying number a. */
        SPOT,
        /** Variable number a, as it was before the step. */
        LOAD,
        /** The discount factor of the step's payment number a. */
        DISCOUNT,
        /** 1 where the step's decision number a is taken. */
        DECIDE,
        PLUS,
        MINUS,
        TIMES,
        OVER,
        POWER,
        MIN,
        MAX,
        LOG,
        EXP,
        EX_DIVIDEND,
        /** Whether a is at least b, less {@code constant} times the size of b. Register c is 1 on the paths that make the comparison. */
        AT_LEAST,
        /** a b + (1 - a) c, for a condition a. */
        BLEND
    }
}
