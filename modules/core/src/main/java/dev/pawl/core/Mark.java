package dev.pawl.core;

import java.time.Instant;

/** A journal entry, and the clock after it. */
public record Mark(long sequence, Instant clock) {
    public Mark orEarlier(Mark other) {
        return other.sequence < sequence ? other : this;
    }

    public Mark orLater(Mark other) {
        return other.sequence > sequence ? other : this;
    }
}
