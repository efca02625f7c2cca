package dev.pawl.pricing;

/** What came of valuing a claim. One claim's failure is a value, so that it leaves the others standing. */
public sealed interface Result {
    /** A price, and the name of the engine that found it. */
    record Priced(String engine, Estimate estimate) implements Result {}

    /** No price, and why. */
    record Unpriced(String reason) implements Result {}
}
