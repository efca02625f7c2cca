package dev.pawl.dashboard;

import dev.pawl.bus.Topic;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.TradeDiary;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the risk monitor has published. One thread writes, and any may read. */
final class RiskResults {
    /** How many days of marks are held. */
    private static final int DAYS = 5;

    /** The monitor's own pace accounts for less than this. */
    private static final long MIN_LAG_SECONDS = 30;

    private static final int MAX_SIGHTINGS = 10_000;

    final RecentItems<Alert> recentAlerts = new RecentItems<>();
    private final Map<String, Pnl> trades = new ConcurrentHashMap<>();
    private final Map<String, Pnl> totals = new ConcurrentSkipListMap<>();
    private final Map<String, BucketedRisk> risks = new ConcurrentSkipListMap<>();
    private final Map<String, Alert> standing = new ConcurrentHashMap<>();
    private final Map<String, TradeDiary> diaries = new ConcurrentHashMap<>();
    private final NavigableMap<LocalDate, Map<String, ClosingMark>> marks = new ConcurrentSkipListMap<>();

    /** By journal entry that P&amp;L has yet to reflect, when the engines were seen to have reached it. */
    private final NavigableMap<Long, Long> awaited = new TreeMap<>();

    private volatile long lagSeconds;

    /** Takes the engines' last entry and {@link System#nanoTime}, and returns whether the lag has changed. */
    boolean measureLag(long sequence, long nanos) {
        if (awaited.size() < MAX_SIGHTINGS) {
            awaited.putIfAbsent(sequence, nanos);
        }
        awaited.headMap(totals().mapToLong(Pnl::sequence).max().orElse(Long.MAX_VALUE), true)
                .clear();
        long seconds = awaited.isEmpty()
                ? 0
                : Duration.ofNanos(nanos - awaited.firstEntry().getValue()).toSeconds();
        long before = lagSeconds;
        lagSeconds = seconds < MIN_LAG_SECONDS ? 0 : seconds;
        return lagSeconds != before;
    }

    /** By the wall clock; zero unless it is unusual. */
    long lagSeconds() {
        return lagSeconds;
    }

    /** Passes over any other record. */
    void accept(Object result) {
        if (result instanceof Pnl pnl) {
            (pnl.tradeId() == null ? totals : trades).put(pnl.key(), pnl);
        } else if (result instanceof BucketedRisk risk) {
            risks.put(risk.key(), risk);
        } else if (result instanceof TradeDiary diary) {
            diaries.put(diary.tradeId(), diary);
        } else if (result instanceof Alert alert) {
            recentAlerts.add(alert.sequence(), alert);
            standing.compute(alert.key(), (key, old) -> alert.state() == Alert.State.RAISED ? alert : null);
        } else if (result instanceof ClosingMark mark) {
            marks.computeIfAbsent(mark.date(), date -> new ConcurrentHashMap<>())
                    .put(mark.key(), mark);
            if (marks.size() > DAYS) {
                marks.pollFirstEntry();
            }
        }
    }

    /** Takes in a tombstone. */
    void delete(Topic<?> topic, String key) {
        if (topic.equals(Topic.PNL)) {
            trades.remove(key);
            totals.remove(key);
        } else if (topic.equals(Topic.RISK)) {
            risks.remove(key);
        } else if (topic.equals(Topic.DIARY)) {
            diaries.remove(key);
        }
    }

    @Nullable
    Pnl ofTrade(String tradeId) {
        return trades.get(Pnl.keyOfTrade(tradeId));
    }

    Stream<Pnl> trades() {
        return trades.values().stream();
    }

    Stream<Pnl> totals() {
        return totals.values().stream();
    }

    Stream<BucketedRisk> risks() {
        return risks.values().stream();
    }

    Stream<Alert> standingAlerts() {
        return standing.values().stream();
    }

    Stream<TradeDiary> diaries() {
        return diaries.values().stream();
    }

    /** The latest first. */
    List<LocalDate> markDates() {
        return List.copyOf(marks.descendingKeySet());
    }

    Stream<ClosingMark> marks(LocalDate date) {
        return marks.getOrDefault(date, Map.of()).values().stream();
    }
}
