package dev.pawl.domain;

/** What a limit on a book is on. */
public enum LimitMeasure {
    DELTA,
    GAMMA,
    VEGA,
    /** Since the last close. */
    LOSS
}
