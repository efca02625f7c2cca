package dev.pawl.domain.result;

import java.time.Instant;

/** The spot that a valuation used, and the time of the tick behind it. */
public record Quote(double spot, Instant time) {}
