package dev.pawl.domain.state;

import java.time.Instant;
import java.util.Comparator;

/**
 * A price as it arrived. It is never restated: its time and sequence say which splits came after it.
 *
 * @param sequence the journal entry that brought it
 */
public record Print(Instant time, long sequence, double price) {
    /** By time, and by arrival where times are equal. */
    public static final Comparator<Print> ORDER =
            Comparator.comparing(Print::time).thenComparingLong(Print::sequence);

    public boolean isAfter(Print other) {
        int byTime = time.compareTo(other.time);
        return byTime != 0 ? byTime > 0 : sequence > other.sequence;
    }
}
