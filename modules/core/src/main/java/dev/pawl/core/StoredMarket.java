package dev.pawl.core;

import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.lifecycle.LifecycleEvaluator;
import dev.pawl.core.lifecycle.LifecycleResult;
import dev.pawl.core.lifecycle.LifecycleStatus;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.PriceHistory;
import dev.pawl.core.market.ShareAdjustments;
import dev.pawl.core.market.SymbolData;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A read-only view of the market in a shard's stored facts, for readers that need no prices. Not thread-safe. Internal.
 */
public final class StoredMarket {
    /** The clock of a shard that has seen no event. */
    public static final Instant LONG_AGO = PriceHistory.LONG_AGO;

    private final MarketData market;
    private final JournalCursor cursor;

    /** What a live trade is still to pay, and the next of its dates; a share has none. */
    public record Outlook(Claim claim, @Nullable Instant nextDate) {}

    /** A view that follows a shard. */
    StoredMarket(MarketData market, JournalCursor cursor) {
        this.market = market;
        this.cursor = cursor;
    }

    public StoredMarket(Collection<? extends Fact> facts) {
        this(new MarketData(Changes.Log.discarding()), new JournalCursor());
        for (Fact fact : facts) {
            market.restore(fact);
            if (fact instanceof Fact.Progress progress) {
                cursor.restore(progress);
            }
        }
    }

    public Instant clock() {
        return cursor.clock().now();
    }

    public boolean isDue(Instant time) {
        return cursor.clock().isDue(time);
    }

    public Market market(String symbol) {
        return market.market(List.of(symbol), clock());
    }

    public Market market(List<String> symbols, @Nullable ModelName tradeModel) {
        return market.market(symbols, clock(), tradeModel);
    }

    /** Every symbol that is known, in order. */
    public List<String> symbols() {
        return market.symbols().stream().map(SymbolData::symbol).sorted().toList();
    }

    /** A symbol's name now. */
    public String current(String symbol) {
        return market.current(symbol);
    }

    public List<RiskLimit> limits() {
        return market.limits();
    }

    /** By the symbol of each FX pair, the currency that it is the price of. */
    public SortedMap<String, String> fxPairs() {
        SortedMap<String, String> pairs = new TreeMap<>();
        market.fxPairs().forEach(pair -> pairs.put(pair.symbol(), Objects.requireNonNull(pair.foreign())));
        return pairs;
    }

    /** The first close of any symbol, or 21:00 UTC, at or after the clock, be it a business day or not. */
    public Instant nextClose() {
        return market.nextClose(clock());
    }

    /** The last few ticks, oldest first. */
    public List<Print> latestTicks(String symbol) {
        return List.copyOf(market.symbolData(symbol).history().latest());
    }

    /** The sessions that had closed by a time, the latest first. */
    public Collection<Fact.Session> sessionsUpTo(String symbol, Instant time) {
        SymbolData data = market.symbolData(symbol);
        return data.history().sessionsBefore(data.calendar().sessionOf(time.plusNanos(1)));
    }

    /** With the sessions, these are the facts that fresh prices need. */
    public List<Fact> quoteFacts() {
        return market.quoteFacts().toList();
    }

    /** A price of today's shares in those of an earlier time. */
    public double inSharesOf(Instant time, String symbol, double price) {
        ShareAdjustments shares = market.symbolData(symbol).shares();
        return shares.restate(price, shares.current(), shares.basisAt(time));
    }

    public TradingCalendar calendar(String symbol) {
        return market.symbolData(symbol).calendar();
    }

    public String currency(String symbol) {
        return market.symbolData(symbol).currency();
    }

    public @Nullable Quote quote(String symbol, Instant time) {
        return market.symbolData(symbol).quote(time);
    }

    /** A past price in today's shares. */
    public double restated(String symbol, Print price) {
        return market.symbolData(symbol).shares().price(price);
    }

    /** The same with every special dividend taken as a ratio, which keeps returns as they were. */
    public double restatedByRatio(String symbol, Print price) {
        return market.symbolData(symbol).shares().byRatio().price(price);
    }

    /** Absent unless the trade is live. The facts must have included its underlyings' history. */
    public Optional<Outlook> outlook(TradeFacts trade) {
        LifecycleResult lifecycle = LifecycleEvaluator.evaluate(trade, market, cursor.clock());
        return lifecycle.status() instanceof LifecycleStatus.Live live
                ? Optional.of(new Outlook(live.claim(), lifecycle.nextDate()))
                : Optional.empty();
    }
}
