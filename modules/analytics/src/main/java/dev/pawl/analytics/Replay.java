package dev.pawl.analytics;

import dev.pawl.core.Shard;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives a shard through a journal, in bounded memory. */
public final class Replay {
    private static final Origin END = new Origin.Generated("the end of the input");

    private Replay() {}

    /** Applies every entry, calling {@code observer} at the end of each period that had one. */
    public static void run(Iterator<Entry> journal, Shard shard, Cadence cadence, Runnable observer) {
        run(journal, shard, shard::apply, cadence, observer);
    }

    /** The same through {@code sink}, which applies each entry to the shard. Internal. */
    public static void run(
            Iterator<Entry> journal, Shard shard, Consumer<Entry> sink, Cadence cadence, Runnable observer) {
        boolean unseen = false;
        while (journal.hasNext()) {
            Entry entry = journal.next();
            if (unseen && cadence.endsBetween(shard.clock(), entry.time())) {
                observer.run();
            }
            sink.accept(entry);
            unseen = !cadence.isEveryTick();
            if (!unseen) {
                observer.run();
            }
        }
        if (unseen) {
            observer.run();
        }
    }

    /**
     * Applies the entries stamped up to {@code at}, or all of them, and then a clock event, so that every date up to
     * then falls due.
     */
    public static void until(@Nullable Instant at, Iterator<Entry> journal, Shard shard) {
        until(at, journal, shard, shard::apply);
    }

    /** The same through {@code sink}, which applies each entry to the shard. Internal. */
    public static void until(@Nullable Instant at, Iterator<Entry> journal, Shard shard, Consumer<Entry> sink) {
        while (journal.hasNext()) {
            Entry entry = journal.next();
            // A lagging feed may put an earlier entry after a later one, so the whole journal is read.
            if (at == null || !entry.time().isAfter(at)) {
                sink.accept(entry);
            }
        }
        sink.accept(clockAt(at == null ? shard.clock() : at, shard));
    }

    /** As {@link #until}, up to a day's close: the latest one, where the symbols that tick close at different times. */
    public static void untilClose(LocalDate day, Iterator<Entry> journal, Shard shard) {
        untilClose(day, journal, shard, shard::apply);
    }

    /** The same through {@code sink}, which applies each entry to the shard. Internal. */
    public static void untilClose(LocalDate day, Iterator<Entry> journal, Shard shard, Consumer<Entry> sink) {
        Map<String, Instant> closes = new HashMap<>();
        Instant usual = TradingCalendar.DEFAULT.closeOn(day);
        Instant at = null;
        while (journal.hasNext()) {
            Entry entry = journal.next();
            boolean dated = entry.event().time() instanceof Moment.Close close
                    && !close.date().isAfter(day);
            Instant limit = at == null ? usual : at;
            if (entry.event() instanceof Underlying described
                    && (dated || !entry.time().isAfter(limit))) {
                closes.put(described.symbol(), described.calendar().closeOn(day));
                at = Collections.max(closes.values());
            } else if (entry.event() instanceof Tick tick && closes.putIfAbsent(tick.symbol(), usual) == null) {
                at = Collections.max(closes.values());
            }
            if (dated || !entry.time().isAfter(at == null ? usual : at)) {
                sink.accept(entry);
            }
        }
        sink.accept(clockAt(at == null ? usual : at, shard));
    }

    /** Applies a clock event. */
    public static void seal(Shard shard, Instant at) {
        shard.apply(clockAt(at, shard));
    }

    private static Entry clockAt(Instant at, Shard shard) {
        return new Entry(shard.sequence() + 1, at, Clock.at(at), END);
    }
}
