package dev.pawl.domain.time;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The day count: ACT/365F between instants. */
public final class Years {
    public static final double SECONDS = 365 * 86_400.0;

    private Years() {}

    /** Negative when {@code to} is the earlier. */
    public static double between(Instant from, Instant to) {
        return (to.getEpochSecond() - from.getEpochSecond() + (to.getNano() - from.getNano()) * 1e-9) / SECONDS;
    }

    /** The instant {@code years} after {@code from}, to the microsecond. */
    public static Instant after(Instant from, double years) {
        return from.plus(Math.round(years * SECONDS * 1e6), ChronoUnit.MICROS);
    }

    public static Instant later(Instant a, Instant b) {
        return a.isBefore(b) ? b : a;
    }
}
