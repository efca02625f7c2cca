package dev.pawl.pricing.claim;

import java.time.Instant;

/** A strike, barrier or payment that applies at one time. */
public record Dated(Instant at, double value) {}
