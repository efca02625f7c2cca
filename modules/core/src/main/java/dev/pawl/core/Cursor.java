package dev.pawl.core;

import dev.pawl.core.lifecycle.Horizon;
import dev.pawl.core.market.MarketData;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;

/** A shard's place in its journal and in time. */
final class Cursor {
    private long sequence;
    private Horizon horizon = new Horizon(MarketData.LONG_AGO, MarketData.LONG_AGO);

    long sequence() {
        return sequence;
    }

    Mark mark() {
        return new Mark(sequence, horizon.clock());
    }

    Horizon horizon() {
        return horizon;
    }

    /** Moves to an entry, and returns whether more has fallen due or is about to. */
    boolean advance(long entry, Instant time, boolean seals) {
        sequence = entry;
        if (!time.isAfter(seals ? horizon.sealed() : horizon.clock())) {
            return false;
        }
        horizon = new Horizon(Years.later(horizon.clock(), time), seals ? time : horizon.sealed());
        return true;
    }

    /** The earliest time that a live trade may be valued at: the last clock event, or the start of this interval. */
    Instant freshAt(Duration refresh) {
        long second = horizon.clock().getEpochSecond();
        long start = second
                - Math.min(
                        Math.floorMod(second, refresh.toSeconds()),
                        Math.floorMod(second, ShardOptions.QUARTER_HOUR.toSeconds()));
        return Years.later(horizon.sealed(), Instant.ofEpochSecond(start));
    }
}
