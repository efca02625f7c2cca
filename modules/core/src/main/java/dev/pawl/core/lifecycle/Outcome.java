package dev.pawl.core.lifecycle;

import dev.pawl.pricing.claim.Claim;

/** Where a story has got to. */
public sealed interface Outcome {
    /**
     * There is more to pay.
     *
     * @param residual whether the product has turned into a plainer one, which its chosen engine may not know
     */
    record Running(Claim claim, boolean residual) implements Outcome {}

    /** It cannot go on for want of an observation or market data. */
    record Stalled(String reason) implements Outcome {}

    /** The terms make no sense on the underlying's calendar. */
    record Unsound(String field, String problem) implements Outcome {}

    /** Nothing more will be paid. */
    record Ended() implements Outcome {}
}
