package dev.pawl.analytics.pnl;

import dev.pawl.analytics.explain.PnlExplainer;
import dev.pawl.analytics.scenario.Scope;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.RiskFact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values every trade afresh at each close, keeps the last few closes, and restates their marks when an official price
 * comes late or is corrected. A trade that has ended is marked once, and again only if its cash changes.
 */
public final class ClosingMarks {
    private final Shard shard;
    private final StoredMarket market;
    private final int keptDays;
    private final Changes.Log<Fact> log;
    private final Consumer<ClosingMark> listener;
    private final NavigableMap<Instant, ClosingMarket> closes = new TreeMap<>();

    /** By trade id, so that a book's sum does not depend on restarts. */
    private final SortedMap<String, NavigableMap<Instant, RiskFact.Marked>> byTrade = new TreeMap<>();

    public ClosingMarks(Shard shard, int keptDays, Changes.Log<Fact> log, Consumer<ClosingMark> listener) {
        this.shard = shard;
        this.keptDays = keptDays;
        this.log = log;
        this.listener = listener;
        market = shard.storedMarket();
    }

    /** Passes over the facts that are not about a close. */
    public void restore(RiskFact fact) {
        if (fact instanceof RiskFact.Marked mark) {
            marksOf(mark.trade().tradeId()).put(mark.close(), mark);
        } else if (fact instanceof RiskFact.BookClosed closed) {
            closeAt(closed.close()).restore(fact);
        } else if (fact instanceof RiskFact.AtClose kept) {
            closeAt(kept.close()).restore(fact);
        } else if (fact instanceof RiskFact.ClosingPrice price) {
            closeAt(price.close()).restore(fact);
        }
    }

    public Stream<RiskFact> facts() {
        return Stream.concat(
                closes.values().stream().flatMap(ClosingMarket::stored),
                byTrade.values().stream().flatMap(marks -> marks.values().stream()));
    }

    /** Whether an entry, which the shard has yet to see, makes any symbol's close due. */
    public boolean mayCloseBefore(Entry entry) {
        Instant next = market.nextClose();
        return entry.time().isAfter(next)
                || (entry.event() instanceof Clock && entry.time().equals(next) && !market.isDue(next));
    }

    /** Marks the books whose closes that entry makes due, on the dates that are {@code wanted}. */
    public void closeBefore(Entry entry, Predicate<LocalDate> wanted) {
        List<TradeOutlook> all = shard.outlooks();
        List<TradeOutlook> open = all.stream().filter(this::needsMark).toList();
        SortedMap<Instant, Map<Scope, LocalDate>> due = CloseSchedule.dueBy(entry, open, market);
        due.values().removeIf(books -> books.values().stream().noneMatch(wanted));
        due.forEach((time, books) -> {
            ClosingMarket close = closeAt(time);
            close.capture(shard.progress(), books);
            mark(
                    close,
                    open.stream()
                            .filter(trade -> books.containsKey(
                                    new Scope(trade.currency(), trade.facts().book())))
                            .map(TradeOutlook::facts)
                            .toList(),
                    entry.sequence(),
                    false);
        });
        if (!due.isEmpty()) {
            forgetOldCloses(all.stream().map(trade -> trade.facts().tradeId()).collect(Collectors.toSet()));
        }
    }

    /**
     * Marks again wherever a closing price has changed, and publishes what differs.
     *
     * @param corrected trades whose past has changed, each with the time from which it has
     */
    public void restate(Map<String, Instant> corrected) {
        Map<ClosingMarket, List<TradeFacts>> affected = new LinkedHashMap<>();
        for (ClosingMarket close : closes.values()) {
            Set<String> symbols = close.takeNewPrices();
            if (!symbols.isEmpty() || corrected.values().stream().anyMatch(from -> !from.isAfter(close.time))) {
                affected.put(
                        close,
                        marksAt(close)
                                .map(RiskFact.Marked::trade)
                                .filter(trade -> !Collections.disjoint(
                                                symbols, trade.product().underlyings())
                                        || !corrected
                                                .getOrDefault(trade.tradeId(), Instant.MAX)
                                                .isAfter(close.time))
                                .toList());
            }
        }
        affected.forEach((close, trades) -> mark(close, trades, shard.sequence(), true));
    }

    /** A trade's last mark. At the instant of a close, that is still the one before. */
    RiskFact.@Nullable Marked baseline(TradeFacts trade) {
        return lastMark(trade, market.clock().minusNanos(1));
    }

    /** Absent if that close is no longer kept. */
    @Nullable
    StoredMarket marketAt(Instant close) {
        ClosingMarket kept = closes.get(close);
        return kept == null ? null : kept.view();
    }

    private RiskFact.@Nullable Marked lastMark(TradeFacts trade, Instant latest) {
        NavigableMap<Instant, RiskFact.Marked> marks = byTrade.get(trade.tradeId());
        Map.Entry<Instant, RiskFact.Marked> last = marks == null ? null : marks.floorEntry(latest);
        // An id can be used again once its trade has been forgotten.
        return last == null || last.getValue().trade().sequence() != trade.sequence() ? null : last.getValue();
    }

    private boolean needsMark(TradeOutlook trade) {
        RiskFact.Marked last = lastMark(trade.facts(), Instant.MAX);
        return last == null
                || !trade.hasEnded()
                || !last.hasEnded()
                || last.paid() != trade.paid()
                || !last.trade().equals(trade.facts());
    }

    private void mark(ClosingMarket close, List<TradeFacts> trades, long sequence, boolean isRestated) {
        Set<String> symbols = new HashSet<>();
        trades.forEach(trade -> symbols.addAll(trade.product().underlyings()));
        List<Fact> facts = close.facts(symbols);
        facts.addAll(trades);
        Shard then =
                Shard.restore(shard.options().withoutStreaming().withRetention(null), new Shard.Listener() {}, facts);
        Set<Scope> changed = new TreeSet<>();
        for (TradeOutlook trade : then.outlooks()) {
            RiskFact.Marked mark =
                    marked(close, trade, then.valuation(trade.facts().tradeId()));
            RiskFact.Marked old = lastMark(trade.facts(), close.time);
            boolean isSame = old != null
                    && old.paid() == mark.paid()
                    && Objects.equals(old.price(), mark.price())
                    && old.quantity() == mark.quantity()
                    && scopeOf(old).equals(scopeOf(mark));
            if (isSame
                    && old != null
                    && old.hasEnded()
                    && mark.hasEnded()
                    && old.trade().equals(mark.trade())) {
                continue;
            }
            marksOf(trade.facts().tradeId()).put(close.time, mark);
            log.put(mark);
            if (!isSame || old == null || !old.close().equals(close.time)) {
                changed.add(scopeOf(mark));
                listener.accept(published(mark, sequence, isRestated));
            }
        }
        publishBooks(close, changed, sequence, isRestated);
    }

    private static RiskFact.Marked marked(ClosingMarket close, TradeOutlook trade, Valuation valuation) {
        Claim claim = trade.claim();
        return new RiskFact.Marked(
                close.time,
                close.books.getOrDefault(
                        new Scope(trade.currency(), valuation.book()), Collections.min(close.books.values())),
                trade.facts(),
                trade.currency(),
                trade.hasEnded(),
                valuation.reason(),
                trade.quantity(),
                valuation.price(),
                trade.paid(),
                valuation.status() == Status.LIVE ? valuation.greeks() : null,
                PnlExplainer.volStrikeOf(claim),
                claim == null ? null : claim.lastDate().orElse(null));
    }

    private static ClosingMark published(RiskFact.Marked mark, long sequence, boolean isRestated) {
        Double price = mark.price();
        return new ClosingMark(
                mark.date(),
                mark.trade().book(),
                mark.trade().tradeId(),
                mark.currency(),
                mark.close(),
                sequence,
                mark.reason(),
                mark.quantity(),
                price,
                price == null ? null : price * mark.quantity(),
                mark.paid(),
                price == null ? 1 : 0,
                isRestated);
    }

    private void publishBooks(ClosingMarket close, Set<Scope> books, long sequence, boolean isRestated) {
        Map<Scope, List<RiskFact.Marked>> byBook = marksAt(close).collect(Collectors.groupingBy(ClosingMarks::scopeOf));
        close.books.forEach((scope, date) -> {
            if (books.contains(scope)) {
                double value = 0;
                double paid = 0;
                int pending = 0;
                for (RiskFact.Marked mark : byBook.getOrDefault(scope, List.of())) {
                    Double price = mark.price();
                    value += price == null ? 0 : price * mark.quantity();
                    paid += mark.paid();
                    pending += price == null ? 1 : 0;
                }
                listener.accept(new ClosingMark(
                        date,
                        Objects.requireNonNull(scope.book()),
                        null,
                        scope.currency(),
                        close.time,
                        sequence,
                        null,
                        null,
                        null,
                        value,
                        paid,
                        pending,
                        isRestated));
            }
        });
    }

    /** The marks of a close, and the last of each trade in its books that had ended before. */
    private Stream<RiskFact.Marked> marksAt(ClosingMarket close) {
        return byTrade.values().stream()
                .map(marks -> marks.floorEntry(close.time))
                .filter(Objects::nonNull)
                .map(Map.Entry::getValue)
                .filter(mark ->
                        (mark.hasEnded() || mark.close().equals(close.time)) && close.books.containsKey(scopeOf(mark)));
    }

    /** Of a trade's marks before the oldest close that is kept, the last stays if anything is still measured from it. */
    private void forgetOldCloses(Set<String> tradeIds) {
        while (closes.values().stream()
                        .flatMap(close -> close.books.values().stream())
                        .distinct()
                        .count()
                > keptDays) {
            closes.pollFirstEntry().getValue().stored().forEach(fact -> log.remove(fact.key()));
        }
        Instant oldest = closes.firstKey();
        byTrade.forEach((tradeId, marks) -> {
            for (RiskFact.Marked mark : List.copyOf(marks.headMap(oldest).values())) {
                Instant next = marks.higherKey(mark.close());
                if (!tradeIds.contains(tradeId) || (next != null && (!mark.hasEnded() || !next.isAfter(oldest)))) {
                    marks.remove(mark.close());
                    log.remove(mark.key());
                }
            }
        });
        byTrade.values().removeIf(Map::isEmpty);
    }

    private static Scope scopeOf(RiskFact.Marked mark) {
        return new Scope(mark.currency(), mark.trade().book());
    }

    private NavigableMap<Instant, RiskFact.Marked> marksOf(String tradeId) {
        return byTrade.computeIfAbsent(tradeId, id -> new TreeMap<>());
    }

    private ClosingMarket closeAt(Instant time) {
        return closes.computeIfAbsent(time, each -> new ClosingMarket(time, market, log));
    }
}
