package dev.pawl.core;

import dev.pawl.core.lifecycle.Horizon;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which trades to wake, and when. */
final class Agenda {
    private final NavigableMap<Instant, NavigableSet<Trade>> byTime = new TreeMap<>();

    void schedule(Trade trade, @Nullable Instant time) {
        Instant old = trade.wakeAt;
        if (Objects.equals(old, time)) {
            return;
        }
        if (old != null) {
            byTime.computeIfPresent(old, (key, trades) -> trades.remove(trade) && trades.isEmpty() ? null : trades);
        }
        trade.wakeAt = time;
        if (time != null) {
            byTime.computeIfAbsent(time, key -> new TreeSet<>(Trade.BOOKING_ORDER))
                    .add(trade);
        }
    }

    /** The first trade whose time is due. It stays until it is scheduled again. */
    @Nullable
    Trade firstDue(Horizon horizon) {
        Map.Entry<Instant, NavigableSet<Trade>> first = byTime.firstEntry();
        return first != null && horizon.isDue(first.getKey()) ? first.getValue().first() : null;
    }

    Collection<Trade> at(Instant time) {
        return byTime.getOrDefault(time, Collections.emptyNavigableSet());
    }
}
