package dev.pawl.pricing.claim;

import java.util.List;

/** Payments still to come, per unit. */
public sealed interface Claim permits ContingentClaim, Cash, Portfolio {
    /** The symbols that it depends on, each once. */
    List<String> underlyings();
}
