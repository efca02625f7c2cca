package dev.pawl.core.repricing;

import dev.pawl.core.bookkeeping.TradeLedger;
import dev.pawl.core.bookkeeping.TradeState;
import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.lifecycle.JournalPosition;
import dev.pawl.core.lifecycle.LifecycleRunner;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.PriceHistory;
import dev.pawl.core.market.Quanto;
import dev.pawl.core.market.TradeMarket;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.event.Correlation;
import dev.pawl.domain.event.Fixing;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each trade in its book and its repricing group, and reprices only the groups whose trades or market have
 * changed.
 */
public final class BookRepricer implements TradeLedger.Listener {
    /** Is told which trades have a new valuation to publish. */
    public interface Listener {
        void changed(TradeState trade);

        /** The group has been repriced in a new market. It is urgent if the next round will start on it again. */
        void moved(RepricingGroup group, boolean isUrgent);

        /** The group has lost its last trade. */
        void closed(RepricingGroup group);

        /** The trade is about to be dropped for good. */
        void retiring(TradeState trade, Placement placement);
    }

    private final JournalCursor cursor;
    private final MarketData market;
    private final PositionBuilder positions;
    private final Duration refresh;
    private final Listener listener;
    private final Map<BookKey, BookAggregator> books = new TreeMap<>();
    private final Map<String, Set<RepricingGroup>> bySymbol = new HashMap<>();
    private final Map<TradeState, Placement> placements = new HashMap<>();
    private final Set<TradeState> unplaced = new LinkedHashSet<>();

    /** The quanto trades that have not ended. They also depend on rates and symbols that their groups do not name. */
    private final Set<TradeState> quantos = new LinkedHashSet<>();

    private final RepricingScheduler scheduler;

    /** The books that have changed since their totals were last returned or requested. */
    private final Map<BookKey, BookAggregator> changedBooks = new TreeMap<>();

    /** The books with requested totals that have not all been returned. */
    private final Map<BookKey, BookAggregator> requested = new TreeMap<>();

    private Instant valuationTime = PriceHistory.LONG_AGO;
    private long repricings;

    /** The entry of the last request for totals; absent before the first. */
    private @Nullable JournalPosition lastRequest;

    /** {@code refresh} and {@code streams} are the shard's options of those names. */
    public BookRepricer(
            LifecycleRunner runner, PositionBuilder positions, Duration refresh, boolean streams, Listener listener) {
        this.positions = positions;
        this.refresh = refresh;
        this.listener = listener;
        cursor = runner.cursor();
        market = runner.market();
        scheduler = new RepricingScheduler(
                market, group -> marketOf(group.symbols, group.model, group.quanto), streams, this::repriced);
    }

    /** Valid once a repricing has been asked for since the trade last changed. */
    public Placement placement(TradeState trade) {
        return Objects.requireNonNull(placements.get(trade));
    }

    public int liveTrades() {
        return books.values().stream().mapToInt(BookAggregator::live).sum();
    }

    public int pendingTrades() {
        return books.values().stream().mapToInt(BookAggregator::pending).sum();
    }

    /**
     * Counts the trades in groups with unfinished repricings. A group that has just lost its last trade counts as one.
     */
    public int laggingTrades() {
        return scheduler.lagging().stream()
                .mapToInt(group -> Math.max(group.size(), 1))
                .sum();
    }

    /** What each book's dropped trades had paid. */
    public Stream<Fact.Retired> retired() {
        return books.values().stream().filter(book -> book.retiredCash != 0).map(BookAggregator::retired);
    }

    public long repricings() {
        return repricings;
    }

    /** The symbols that live trades depend on. */
    public Set<String> symbols() {
        return bySymbol.keySet();
    }

    @Override
    public void changed(TradeState trade) {
        unplaced.add(trade);
    }

    /** Marks as stale the groups that a market event affects. */
    public void onMarketEvent(MarketEvent event) {
        if (!(event instanceof Volatility || event instanceof Fixing || event instanceof RiskLimit)) {
            quantos.forEach(this::markStale);
        }
        if (event instanceof SymbolEvent symbolEvent) {
            markStale(market.current(symbolEvent.symbol()));
        } else if (event instanceof Rates rates) {
            books.values().stream()
                    .filter(book -> book.key.currency().equals(rates.currency())
                            || Currencies.parentOf(book.key.currency()).equals(rates.currency()))
                    .forEach(book -> scheduler.markStale(book.groups.values()));
        } else if (event instanceof Correlation correlation) {
            SymbolPair pair = market.current(correlation.pair());
            scheduler.markStale(bySymbol.getOrDefault(pair.first(), Set.of()).stream()
                    .filter(group -> group.symbols.contains(pair.second()))
                    .toList());
        }
    }

    public void markStale(String symbol) {
        scheduler.markStale(bySymbol.getOrDefault(symbol, Set.of()));
        if (!quantos.isEmpty()) {
            boolean isPair = market.fxPairs().contains(market.symbolData(symbol));
            quantos.stream()
                    .filter(trade -> isPair
                            || (placement(trade).group() == null
                                    && trade.facts().product().underlyings().contains(symbol)))
                    .forEach(this::markStale);
        }
    }

    private void markStale(TradeState quanto) {
        unplaced.add(quanto);
        RepricingGroup group = placement(quanto).group();
        if (group != null) {
            scheduler.markStale(List.of(group));
        }
    }

    @Override
    public Fact.Retired retire(TradeState trade) {
        if (unplaced.remove(trade)) {
            updatePlacement(trade);
        }
        listener.retiring(trade, placement(trade));
        move(trade, placements.remove(trade), null);
        BookAggregator book = bookOf(trade.facts());
        book.retiredCash += trade.evaluated().paid();
        changedBooks.put(book.key, book);
        return book.retired();
    }

    public void restore(Fact.Retired retired) {
        BookAggregator book = bookOf(new BookKey(retired.book(), retired.currency()));
        book.retiredCash = retired.paid();
        changedBooks.put(book.key, book);
    }

    /**
     * Reprices every stale group. {@code dueAtClock} are the trades whose claims depend on the latest tick; see
     * {@link PositionBuilder}.
     */
    public void reprice(Collection<TradeState> dueAtClock) {
        placeChangedTrades(dueAtClock);
        scheduler.request(cursor.position(), 0, false);
        scheduler.finish();
    }

    /** Requests the totals, as of this entry, of the books that have changed. Later rounds compute them. */
    public void request(Collection<TradeState> dueAtClock, int priority) {
        placeChangedTrades(dueAtClock);
        JournalPosition entry = cursor.position();
        JournalPosition before = lastRequest == null ? new JournalPosition(0, PriceHistory.LONG_AGO) : lastRequest;
        scheduler.request(entry, priority, true);
        changedBooks.values().forEach(book -> book.requestTotal(entry, before, priority == Repricing.CLOSE));
        requested.putAll(changedBooks);
        changedBooks.clear();
        lastRequest = entry;
    }

    /** Makes every book's total due again. */
    public void repeatTotals() {
        changedBooks.putAll(books);
        books.values().forEach(BookAggregator::resetSuspension);
    }

    /** Works on the requested totals for one round, and returns those that are ready. */
    public List<ShardBookTotal> round(RepricingBudget timeBudget) {
        scheduler.round(timeBudget);
        List<ShardBookTotal> parts = new ArrayList<>();
        requested.values().forEach(book -> book.drain(parts::add));
        requested.values().removeIf(book -> book.behindSince().isEmpty());
        return parts;
    }

    public void cancelSolves() {
        scheduler.lagging().forEach(group -> group.pricer.cancelAll());
    }

    /** The last entry that every book's total has been returned for. */
    public JournalPosition reflected() {
        return requested.values().stream()
                .flatMap(book -> book.behindSince().stream())
                .reduce(cursor.position(), JournalPosition::orEarlier);
    }

    /** A trade's market. {@code claim} is what it is still to pay, if that is known. */
    public TradeMarket marketOf(TradeFacts trade, @Nullable Claim claim) {
        return marketOf(trade.product().underlyings(), trade.model(), Quanto.of(trade, claim));
    }

    private TradeMarket marketOf(List<String> symbols, @Nullable ModelName model, @Nullable Quanto quanto) {
        return TradeMarket.of(market, symbols, market.market(symbols, valuationTime, model), quanto);
    }

    /** The totals that have changed since the last call. No group may be lagging. */
    public List<BookTotal> drainTotals() {
        requested.values().forEach(BookAggregator::forgetRequests);
        changedBooks.putAll(requested);
        requested.clear();
        List<BookTotal> totals = totals(changedBooks.values());
        changedBooks.clear();
        return totals;
    }

    /** Every book's total. No group may be lagging. */
    public List<BookTotal> totals() {
        return totals(books.values().stream().filter(book -> !book.isEmpty()).toList());
    }

    private List<BookTotal> totals(Collection<BookAggregator> of) {
        List<BookTotal> totals = new ArrayList<>(of.size());
        of.forEach(book -> totals.add(book.total(cursor.position())));
        return totals;
    }

    /** Updates the placements of the trades that have changed, and marks the books of stale groups as changed. */
    public void placeChangedTrades(Collection<TradeState> dueAtClock) {
        Instant fresh = cursor.earliestValuationTime(refresh);
        if (!fresh.equals(valuationTime)) {
            valuationTime = fresh;
            books.values().forEach(book -> scheduler.markStale(book.groups.values()));
        }
        for (TradeState trade : dueAtClock) {
            Placement placement = placements.get(trade);
            if (!trade.hasEnded()
                    && (placement == null
                            || placement.group() == null
                            || scheduler.stale().contains(placement.group()))) {
                unplaced.add(trade);
            }
        }
        unplaced.forEach(this::updatePlacement);
        unplaced.clear();
        scheduler.stale().forEach(group -> changedBooks.put(group.book, bookOf(group.book)));
    }

    private void repriced(RepricingGroup group, boolean moved, boolean isUrgent) {
        if (moved && group.size() > 0) {
            listener.moved(group, isUrgent);
        }
        repricings += group.size();
    }

    private void updatePlacement(TradeState trade) {
        Placement placement = placementOf(trade);
        listener.changed(trade);
        Placement old = placements.put(trade, placement);
        if (trade.facts().quanto() != null && !trade.hasEnded()) {
            quantos.add(trade);
        } else {
            quantos.remove(trade);
        }
        // Even with the same placement its state may have changed, which must not be shown beside an earlier market.
        if (!placement.equals(old)
                || (placement.group() != null
                        && (scheduler.lagging().contains(placement.group())
                                || scheduler.stale().contains(placement.group())))) {
            move(trade, old, placement);
        }
    }

    private void move(TradeState trade, @Nullable Placement from, @Nullable Placement to) {
        if (from != null) {
            from.book().count(-1, from.cash(), from.pendingReason() != null);
            changedBooks.put(from.book().key, from.book());
            if (from.group() != null && (to == null || !from.group().equals(to.group()))) {
                from.group().put(trade, null);
                scheduler.markStale(List.of(from.group()));
                if (from.group().size() == 0) {
                    close(from.group());
                }
            }
        }
        if (to != null) {
            to.book().count(1, to.cash(), to.pendingReason() != null);
            changedBooks.put(to.book().key, to.book());
            if (to.group() != null) {
                to.group().put(trade, to.position());
                scheduler.markStale(List.of(to.group()));
            }
        }
    }

    private Placement placementOf(TradeState trade) {
        BookAggregator book = bookOf(trade.facts());
        double cash = trade.evaluated().paid();
        if (trade.hasEnded()) {
            return new Placement(book, cash, null, null, null);
        }
        try {
            Position position = positions.of(trade);
            TradeFacts facts = trade.facts();
            Quanto quanto = Quanto.of(facts, position.claim());
            String missing =
                    quanto == null ? null : marketOf(facts, position.claim()).missing();
            return missing != null
                    ? new Placement(book, cash, null, null, missing)
                    : new Placement(
                            book,
                            cash,
                            groupOf(book, facts.product().underlyings(), facts.model(), quanto),
                            position,
                            null);
        } catch (UnpriceableException e) {
            return new Placement(book, cash, null, null, String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            // A defect that one trade brings out must not stop the shard, which would meet it again on every restart.
            return new Placement(book, cash, null, null, "it could not be prepared for pricing: " + e);
        }
    }

    /** Removes an empty group. It still finishes the repricings that earlier totals need. */
    private void close(RepricingGroup group) {
        listener.closed(group);
        bookOf(group.book).groups.remove(nameOf(group.symbols, group.model, group.quanto));
        group.symbols.forEach(symbol -> bySymbol.computeIfPresent(
                symbol, (key, groups) -> groups.remove(group) && groups.isEmpty() ? null : groups));
    }

    private BookAggregator bookOf(TradeFacts facts) {
        return bookOf(new BookKey(facts.book(), market.currencyOf(facts)));
    }

    private BookAggregator bookOf(BookKey key) {
        return books.computeIfAbsent(key, each -> new BookAggregator(each, lastRequest == null));
    }

    private RepricingGroup groupOf(
            BookAggregator book, List<String> symbols, @Nullable ModelName model, @Nullable Quanto quanto) {
        return book.groups.computeIfAbsent(nameOf(symbols, model, quanto), name -> {
            RepricingGroup group = new RepricingGroup(book.key, symbols, model, quanto);
            symbols.forEach(symbol -> bySymbol.computeIfAbsent(symbol, key -> new LinkedHashSet<>())
                    .add(group));
            return group;
        });
    }

    /** A group's key in its book. It is unambiguous because no symbol holds a control character. */
    private static String nameOf(List<String> symbols, @Nullable ModelName model, @Nullable Quanto quanto) {
        String name = symbols.size() == 1 ? symbols.get(0) : String.join("\n", symbols);
        return model == null && quanto == null ? name : name + "\t" + model + "\t" + quanto;
    }
}
