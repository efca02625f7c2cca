package dev.pawl.core.lifecycle;

import java.time.Instant;

/**
 * How far time has come.
 *
 * @param clock the latest time seen
 * @param sealed the latest time of a clock event
 */
public record Horizon(Instant clock, Instant sealed) {
    /** An observation falls due when the clock passes it, or a clock event reaches it. */
    public boolean isDue(Instant time) {
        return time.isBefore(clock) || !time.isAfter(sealed);
    }

    /** As if nothing more were to come at the clock's own time. */
    public Horizon closed() {
        return new Horizon(clock, clock);
    }
}
