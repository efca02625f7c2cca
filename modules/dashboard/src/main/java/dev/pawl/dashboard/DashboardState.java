package dev.pawl.dashboard;

import dev.pawl.analytics.scenario.Scope;
import dev.pawl.codec.Reject;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Valuation;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the dashboard has read from the topics. One thread writes, and any may read. */
final class DashboardState {
    private static final Set<LifecycleEvent.Type> EDITS =
            EnumSet.of(LifecycleEvent.Type.BOOKED, LifecycleEvent.Type.AMENDED, LifecycleEvent.Type.CANCELLED);
    private static final Set<LifecycleEvent.Type> ROUTINE =
            EnumSet.of(LifecycleEvent.Type.BOOKED, LifecycleEvent.Type.FIXING);

    /** Events that a shard publishes but does not keep in the trade's lifecycle history. */
    private static final Set<LifecycleEvent.Type> EXTRA_EVENT_TYPES = EnumSet.of(
            LifecycleEvent.Type.AMENDED,
            LifecycleEvent.Type.CANCELLED,
            LifecycleEvent.Type.SPLIT,
            LifecycleEvent.Type.NOTICE,
            LifecycleEvent.Type.REINSTATED,
            LifecycleEvent.Type.CORRECTION);

    private static final int EXTRA_EVENTS_KEPT = 50;

    /** Enough of a refused record to recognise it by. */
    private static final int ORIGINAL_BYTES = 2_000;

    final StateMirror mirror = new StateMirror();
    final RiskResults risk = new RiskResults();
    final RecentItems<LifecycleEvent> lifecycle = new RecentItems<>();

    /** Without the bookings and fixings, which would soon push all else out. */
    final RecentItems<LifecycleEvent> notable = new RecentItems<>();

    final RecentItems<Reject> rejects = new RecentItems<>();

    private final Map<String, Valuation> valuations = new ConcurrentHashMap<>();
    private final Map<String, List<LifecycleEvent>> extraEvents = new ConcurrentHashMap<>();
    private final SortedMap<Scope, BookHistory> books = new TreeMap<>();
    private final AtomicLong version = new AtomicLong();
    private volatile Link link = Link.LOADING;

    /** The state of the connection to the broker. */
    public enum Link {
        /** It has yet to read to the end of the topics, so what it shows is old or partial. */
        LOADING,
        LIVE,
        LOST
    }

    /** A book's latest total, its P&amp;L for the day, and its lag. */
    record BookStatus(BookTotal total, BookHistory.@Nullable Day day, long lagSeconds) {}

    void accept(Valuation valuation) {
        Valuation old = valuations.put(valuation.tradeId(), valuation);
        if (old != null && !old.book().equals(valuation.book())) {
            // The amendment itself names only the book that the trade went to.
            edited(old.book(), old.currency(), valuation.sequence());
        }
    }

    /** The engine has dropped a trade that ended long ago. */
    void forget(String tradeId) {
        valuations.remove(tradeId);
        extraEvents.remove(tradeId);
    }

    synchronized void accept(BookTotal total) {
        historyOf(total.book(), total.currency()).add(total);
    }

    void accept(LifecycleEvent event) {
        lifecycle.add(event.sequence(), event);
        if (!ROUTINE.contains(event.type())) {
            notable.add(event.sequence(), event);
        }
        if (EXTRA_EVENT_TYPES.contains(event.type())) {
            List<LifecycleEvent> old = extraEvents(event.tradeId());
            extraEvents.put(
                    event.tradeId(),
                    Stream.concat(old.stream().skip(old.size() / EXTRA_EVENTS_KEPT), Stream.of(event))
                            .toList());
        }
        if (EDITS.contains(event.type())) {
            edited(event.book(), event.currency(), event.sequence());
        }
    }

    /** {@code timestamp} is the Kafka record's. */
    void accept(Reject reject, long timestamp) {
        ByteBuffer original = reject.original();
        if (original != null && original.remaining() > ORIGINAL_BYTES) {
            byte[] start = new byte[ORIGINAL_BYTES];
            original.duplicate().get(start);
            original = ByteBuffer.wrap(start);
        }
        rejects.add(timestamp, new Reject(reject.rejection(), original));
    }

    /** To be called after each batch of records, so that pages know to look again. */
    void changed() {
        version.incrementAndGet();
    }

    /** To be called often, with {@link System#nanoTime}. */
    synchronized void measureLag(long nanos) {
        if (risk.measureLag(mirror.sequence(), nanos)) {
            changed();
        }
        for (BookHistory bookHistory : books.values()) {
            if (bookHistory.measureLag(mirror::lastUpdateOf, nanos)) {
                changed();
            }
        }
    }

    void link(Link now) {
        if (link != now) {
            link = now;
            changed();
        }
    }

    Link link() {
        return link;
    }

    long version() {
        return version.get();
    }

    /** A live view of every trade's latest valuation, in no order. */
    Collection<Valuation> valuations() {
        return Collections.unmodifiableCollection(valuations.values());
    }

    @Nullable
    Valuation valuation(String tradeId) {
        return valuations.get(tradeId);
    }

    /** The latest amendments, notices, corrections and the like of a trade, in order. */
    List<LifecycleEvent> extraEvents(String tradeId) {
        return extraEvents.getOrDefault(tradeId, List.of());
    }

    synchronized List<BookStatus> bookStatuses() {
        Optional<Instant> clock = mirror.clock();
        List<BookStatus> statuses = new ArrayList<>();
        for (BookHistory bookHistory : books.values()) {
            BookTotal total = bookHistory.latest();
            if (total != null) {
                statuses.add(
                        new BookStatus(total, bookHistory.day(clock.orElse(total.time())), bookHistory.lagSeconds()));
            }
        }
        return statuses;
    }

    synchronized Optional<List<BookHistory.Point>> history(String book, String currency, boolean sinceClose) {
        return Optional.ofNullable(books.get(new Scope(currency, book)))
                .map(bookHistory -> bookHistory.points(sinceClose));
    }

    private synchronized void edited(String book, String currency, long sequence) {
        historyOf(book, currency).edited(sequence);
    }

    private BookHistory historyOf(String book, String currency) {
        return books.computeIfAbsent(new Scope(currency, book), scope -> new BookHistory(mirror::calendar));
    }
}
