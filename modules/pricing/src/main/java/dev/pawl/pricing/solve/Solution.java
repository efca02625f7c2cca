package dev.pawl.pricing.solve;

/** What came of solving for one number. */
public sealed interface Solution {
    /** Exactly one value does it. */
    record Unique(double value) implements Solution {}

    /** No value does it, and why. */
    record None(String reason) implements Solution {}

    /** More than one value does it: which, and why. */
    record Several(String reason) implements Solution {}
}
