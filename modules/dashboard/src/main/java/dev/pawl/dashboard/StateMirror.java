package dev.pawl.dashboard;

import dev.pawl.analytics.scenario.ProductSummary;
import dev.pawl.core.Mark;
import dev.pawl.core.StoredMarket;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A read-only copy of the shards' state, kept up to date from their changelogs. Thread-safe. */
final class StateMirror {
    private final Map<Integer, ShardFacts> parts = new TreeMap<>();
    private final Map<String, Booked> trades = new ConcurrentHashMap<>();
    private final Map<String, TradingCalendar> calendars = new ConcurrentHashMap<>();
    private final Map<String, Long> lastTicks = new ConcurrentHashMap<>();
    private volatile Instant clock = StoredMarket.LONG_AGO;
    private volatile Instant sealed = StoredMarket.LONG_AGO;

    /** One shard's facts, other than its trades. */
    private static final class ShardFacts {
        final Map<String, Fact> current = new TreeMap<>();
        final NavigableMap<String, Fact.Session> sessions = new TreeMap<>();
        long sequence;
    }

    /** A trade's facts and the shard that holds them. The summary of its terms is built on first use. */
    static final class Booked {
        final int shard;
        final TradeFacts facts;
        private volatile @Nullable String summary;

        Booked(int shard, TradeFacts facts) {
            this.shard = shard;
            this.facts = facts;
        }

        String summary() {
            String known = summary;
            if (known == null) {
                known = ProductSummary.of(facts.product());
                summary = known;
            }
            return known;
        }
    }

    /** Takes in whole commits at once, so that a reader sees only states that the shard was in. */
    synchronized void apply(int shard, Changes<Fact> changes) {
        ShardFacts part = parts.computeIfAbsent(shard, each -> new ShardFacts());
        changes.written().forEach(fact -> store(shard, part, fact));
        String prefix = TradeFacts.keyOf("");
        for (String key : changes.deleted()) {
            part.current.remove(key);
            part.sessions.remove(key);
            if (key.startsWith(prefix)) {
                trades.remove(key.substring(prefix.length()));
            }
        }
    }

    /** The latest time that any shard has seen; absent before the first event. */
    Optional<Instant> clock() {
        return Optional.of(clock).filter(StoredMarket.LONG_AGO::isBefore);
    }

    /** The last entry that any shard has seen. */
    synchronized long sequence() {
        return furthestShard().sequence;
    }

    @Nullable
    Booked trade(String tradeId) {
        return trades.get(tradeId);
    }

    /**
     * The latest update, on any shard, that reprices trades on these symbols: the sequence of their last tick, and the
     * time of the last clock event.
     */
    Mark lastUpdateOf(Set<String> symbols) {
        return symbols.isEmpty()
                ? new Mark(0, StoredMarket.LONG_AGO)
                : new Mark(
                        symbols.stream()
                                .mapToLong(symbol -> lastTicks.getOrDefault(symbol, 0L))
                                .max()
                                .orElseThrow(),
                        sealed);
    }

    boolean hasTicksOf(Set<String> symbols) {
        return lastTicks.keySet().containsAll(symbols);
    }

    TradingCalendar calendar(String symbol) {
        return calendars.getOrDefault(symbol, TradingCalendar.DEFAULT);
    }

    /** The market without its history, from the shard that is furthest through the journal. */
    synchronized List<Fact> market() {
        return List.copyOf(furthestShard().current.values());
    }

    /** As {@link #market}, with every session that is kept. */
    synchronized List<Fact> marketAndHistory() {
        return everything(furthestShard());
    }

    synchronized Fact.@Nullable Session session(String symbol, LocalDate date) {
        return furthestShard().sessions.get(new Fact.Session(symbol, date, null, null, null).key());
    }

    /** Facts from which to restore a shard that holds just this trade. */
    synchronized Optional<List<Fact>> factsOf(String tradeId) {
        Booked trade = trades.get(tradeId);
        if (trade == null) {
            return Optional.empty();
        }
        ShardFacts part = Objects.requireNonNull(parts.get(trade.shard));
        List<Fact> facts = new ArrayList<>(part.current.values());
        for (String symbol : trade.facts.product().underlyings()) {
            facts.addAll(part.sessions
                    .subMap(sessionKey(symbol, 1000), sessionKey(symbol, 9999))
                    .values());
        }
        facts.add(trade.facts);
        return Optional.of(facts);
    }

    /** For each shard that holds a wanted trade, facts from which to restore it with only those. */
    synchronized List<List<Fact>> factsOf(Predicate<TradeFacts> wanted) {
        Map<Integer, List<Fact>> shards = new TreeMap<>();
        for (Booked trade : trades.values()) {
            if (wanted.test(trade.facts)) {
                shards.computeIfAbsent(trade.shard, shard -> everything(Objects.requireNonNull(parts.get(shard))))
                        .add(trade.facts);
            }
        }
        return List.copyOf(shards.values());
    }

    private void store(int shard, ShardFacts part, Fact fact) {
        if (fact instanceof TradeFacts trade) {
            trades.put(trade.tradeId(), new Booked(shard, trade));
        } else if (fact instanceof Fact.Session session) {
            part.sessions.put(fact.key(), session);
        } else {
            part.current.put(fact.key(), fact);
            if (fact instanceof Fact.Listing listing && listing.description() != null) {
                calendars.put(listing.symbol(), listing.description().calendar());
            } else if (fact instanceof Fact.Tape tape && !tape.latest().isEmpty()) {
                lastTicks.merge(
                        tape.symbol(),
                        tape.latest().get(tape.latest().size() - 1).sequence(),
                        Math::max);
            } else if (fact instanceof Fact.Progress progress) {
                sealed = Years.later(sealed, progress.sealed());
                part.sequence = progress.sequence();
                clock = Years.later(clock, progress.clock());
            }
        }
    }

    private ShardFacts furthestShard() {
        return parts.values().stream()
                .max(Comparator.comparingLong(part -> part.sequence))
                .orElseGet(ShardFacts::new);
    }

    private static List<Fact> everything(ShardFacts part) {
        List<Fact> facts = new ArrayList<>(part.current.values());
        facts.addAll(part.sessions.values());
        return facts;
    }

    private static String sessionKey(String symbol, int year) {
        return new Fact.Session(symbol, LocalDate.of(year, 1, 1), null, null, null).key();
    }
}
