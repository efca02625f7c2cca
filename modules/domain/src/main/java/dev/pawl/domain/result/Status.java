package dev.pawl.domain.result;

/** Where a trade stands. */
public enum Status {
    LIVE,
    /** It lacks market data or an observation, or no engine can price it. It goes live by itself. */
    PENDING,
    SETTLED,
    CANCELLED
}
