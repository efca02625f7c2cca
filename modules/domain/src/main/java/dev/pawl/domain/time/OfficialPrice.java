package dev.pawl.domain.time;

/** Which of a day's two official prices is meant. */
public enum OfficialPrice {
    CLOSE,
    OPEN
}
