package dev.pawl.core;

import dev.pawl.core.bookkeeping.TradeEventHandler;
import dev.pawl.core.bookkeeping.TradeLedger;
import dev.pawl.core.bookkeeping.TradeState;
import dev.pawl.core.bookkeeping.ValuerCache;
import dev.pawl.core.corporate.CorporateActions;
import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.lifecycle.JournalPosition;
import dev.pawl.core.lifecycle.LifecycleEmitter;
import dev.pawl.core.lifecycle.LifecycleResult;
import dev.pawl.core.lifecycle.LifecycleRunner;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Quanto;
import dev.pawl.core.publishing.ValuationBuilder;
import dev.pawl.core.publishing.ValuationQueue;
import dev.pawl.core.repricing.BookRepricer;
import dev.pawl.core.repricing.Placement;
import dev.pawl.core.repricing.PositionBuilder;
import dev.pawl.core.repricing.Repricing;
import dev.pawl.core.repricing.RepricingBudget;
import dev.pawl.core.repricing.ShardBookTotal;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.SavedState;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoMarket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A subset of the trades and the whole market, as a pure function of a journal. It knows nothing of Kafka, storage or
 * the wall clock, so the live engine and the file commands, which all drive this class, cannot disagree.
 *
 * <p>Lifecycle sees every entry as it is applied. Pricing waits until a result is asked for, and then covers only the
 * trades whose inputs have changed; the numbers do not depend on how often that is. Not thread-safe.
 */
public final class Shard {
    /** Receives, in order, the lifecycle events, rejections and warnings that applying entries produces. */
    public interface Listener {
        default void lifecycle(LifecycleEvent event) {}

        /** The entry was refused. It moved the clock and nothing else. */
        default void rejected(Entry entry, Rejection rejection) {}

        /** A tick was older than its symbol's latest. It counts for barriers and observations, but not as the quote. */
        default void lateTick(Entry entry) {}

        /** A quote had no real market, or a tick was too far from the last to count at once. */
        default void suspectTick(Entry entry, String why) {}

        /** The entry was accepted, with a warning for its sender. */
        default void noted(Entry entry, String note) {}
    }

    private final ShardOptions options;
    private final Listener listener;
    private final Changes.Log<Fact> log;
    private final JournalCursor cursor = new JournalCursor();
    private final MarketData market;
    private final LifecycleRunner runner;
    private final ValuationBuilder valuations;
    private final ValuationQueue valuationQueue;
    private final BookRepricer repricer;
    private final TradeLedger ledger;
    private final TradeEventHandler tradeEvents;
    private final MarketEventHandler marketEvents;

    private boolean priced;
    private boolean isRequested;

    private Shard(ShardOptions options, Listener listener, Changes.Log<Fact> log) {
        this.options = options;
        this.listener = listener;
        this.log = log;
        market = new MarketData(log, options.model());
        runner = new LifecycleRunner(market, cursor, listener::lifecycle);
        ValuerCache valuers = new ValuerCache(options.engine());
        CorporateActions actions = new CorporateActions(runner);
        valuations = new ValuationBuilder(market, cursor);
        valuationQueue = new ValuationQueue(valuations);
        PositionBuilder positions = new PositionBuilder(runner, actions, valuers, options.workLimit());
        repricer = new BookRepricer(runner, positions, options.refresh(), options.streams(), valuationQueue);
        ledger = new TradeLedger(runner, actions, repricer, log, options.retention());
        tradeEvents = new TradeEventHandler(ledger, runner, actions, valuers);
        marketEvents = new MarketEventHandler(
                runner, ledger, actions, repricer, options.reportsMarket() ? listener : new Listener() {});
    }

    /** An empty shard that keeps no record of its changes. */
    public static Shard create(ShardOptions options, Listener listener) {
        return new Shard(options, listener, Changes.Log.discarding());
    }

    /**
     * A shard that goes on from saved state, or starts afresh from {@link SavedState#EMPTY}, and reports its changes.
     * Every valuation and book total is due again. No lifecycle event is repeated, but what an earlier release
     * published wrongly is corrected.
     */
    public static Shard resume(ShardOptions options, Listener listener, SavedState state) {
        return restore(options, listener, state.records(Fact.class));
    }

    /** As {@link #resume}, from stored records in any order. Internal. */
    public static Shard restore(ShardOptions options, Listener listener, Collection<? extends Fact> facts) {
        return restore(options, listener, facts, shard -> false);
    }

    /**
     * The same, for a caller that may still have the journal. Internal.
     *
     * @param journal asked only for an earlier release's facts. It gives a new shard every entry that they reflect, or
     *     returns false if it cannot.
     */
    public static Shard restore(
            ShardOptions options, Listener listener, Collection<? extends Fact> facts, Predicate<Shard> journal) {
        if (!StateUpgrade.isDue(facts)) {
            return load(options, listener, facts);
        }
        StateUpgrade upgrade = new StateUpgrade(facts);
        Shard replayed = create(options, new Listener() {});
        Shard shard = load(
                options,
                listener,
                journal.test(replayed) && upgrade.mayReplay()
                        ? upgrade.mergedWith(replayed.facts())
                        : upgrade.repaired());
        upgrade.publish(shard.facts(), shard.ledger, shard.runner, shard.log);
        return shard;
    }

    private static Shard load(ShardOptions options, Listener listener, Collection<? extends Fact> facts) {
        Shard shard = new Shard(options, listener, Changes.Log.recording());
        List<TradeFacts> trades = new ArrayList<>();
        for (Fact fact : facts) {
            if (fact instanceof TradeFacts trade) {
                trades.add(trade);
            } else if (fact instanceof Fact.Progress progress) {
                shard.cursor.restore(progress);
                shard.marketEvents.lateTicks = progress.lateTicks();
                shard.marketEvents.suspectTicks = progress.suspectTicks();
            } else if (fact instanceof Fact.Retired retired) {
                shard.repricer.restore(retired);
            } else {
                shard.market.restore(fact);
            }
        }
        trades.sort(Comparator.comparingLong(TradeFacts::sequence));
        trades.forEach(shard.ledger::restore);
        return shard;
    }

    /** Applies the next entry. Whatever its time makes due happens first, in the market as it stood. */
    public void apply(Entry entry) {
        Event event = entry.event();
        advance(entry.sequence(), entry.time(), event instanceof Clock);
        try {
            if (event instanceof MarketEvent marketEvent) {
                marketEvents.apply(marketEvent, entry);
            } else if (event instanceof TradeEvent tradeEvent) {
                tradeEvents.apply(tradeEvent, entry.time());
                noteCalendar(tradeEvent, entry);
            }
        } catch (InvalidInputException e) {
            if (options.reportsMarket() || event instanceof TradeEvent) {
                listener.rejected(entry, Rejection.of(entry.origin(), e));
            }
        }
    }

    /** Notes an entry that went to another shard, since its time moves every shard's clock. */
    public void pass(long sequence, Instant time) {
        advance(sequence, time, false);
    }

    public ShardOptions options() {
        return options;
    }

    /** The last entry applied or passed. */
    public long sequence() {
        return cursor.sequence();
    }

    /** The latest time seen. */
    public Instant clock() {
        return cursor.clock().now();
    }

    /**
     * Reprices the trades whose inputs have changed. Every method that gives results, but for {@link #round}, does this
     * first.
     */
    public void reprice() {
        if (!priced) {
            repricer.reprice(ledger.dueAtClock());
            priced = true;
        }
    }

    /**
     * Reprices for a fraction of a second by {@code nanos}, and returns the totals that have changed and at most
     * {@code budget} valuations. Trades with more solving to do lag behind until a later round, and their books' totals
     * with them, but they hold up neither lifecycle nor other trades. The timer decides when a result comes out, and
     * never what it is.
     *
     * @param nanos is also read on the solvers' threads
     * @param solvers starts each task at once, on a thread of its own; a long solve goes on there between rounds
     */
    public Round round(int budget, LongSupplier nanos, Executor solvers) {
        requestTotals(priorityOf(sequence()));
        List<ShardBookTotal> parts = repricer.round(new RepricingBudget(nanos, solvers));
        priced = repricer.laggingTrades() == 0;
        JournalPosition reflected = repricer.reflected();
        return new Round(
                parts.stream()
                        .filter(ShardBookTotal::isKnown)
                        .map(ShardBookTotal::total)
                        .toList(),
                valuationQueue.take(budget, repricer::placement),
                new Mark(reflected.sequence(), reflected.clock()),
                !valuationQueue.isEmpty(),
                counts(),
                parts);
    }

    /**
     * The priority of an entry's totals. Shards reprice at their own paces, and their totals can be added only at an
     * entry that all have priced. So each prefers, among those that it passes, the sequence number with most factors of
     * two. Internal.
     */
    public static int priorityOf(long sequence) {
        return Long.numberOfTrailingZeros(sequence);
    }

    /**
     * Makes later rounds return the totals as they now are, unless they are superseded by some of no less priority.
     * Internal.
     */
    public void requestTotals(int priority) {
        repricer.request(isRequested ? List.of() : ledger.dueAtClock(), priority);
        isRequested = true;
    }

    /**
     * If the next entry would take the clock past an underlying's close, asks for the totals before it and returns
     * true. Internal.
     */
    public boolean requestCloseBefore(long sequence, Instant time) {
        boolean closes = time.isAfter(clock()) && time.isAfter(market.nextClose(clock()));
        if (closes) {
            // Other shards may have had entries since this one's last.
            pass(sequence - 1, clock());
            requestTotals(Repricing.CLOSE);
        }
        return closes;
    }

    /** Stops the solves that rounds have left running. The shard must not be used afterwards. Internal. */
    public void cancelSolves() {
        repricer.cancelSolves();
    }

    /** Makes every book's total due again. Internal. */
    public void repeatTotals() {
        repricer.repeatTotals();
    }

    /** The totals that may have changed since the last call. A book that has lost its last trade comes once, empty. */
    public List<BookTotal> drainBooks() {
        reprice();
        return repricer.drainTotals();
    }

    /**
     * At most {@code budget} of the valuations that have moved since they were last returned, and the last of any trade
     * that has been forgotten meanwhile. None waits for ever.
     */
    public List<Valuation> drainValuations(int budget) {
        reprice();
        return valuationQueue.take(budget, repricer::placement);
    }

    public boolean hasUnpublished() {
        reprice();
        return !valuationQueue.isEmpty();
    }

    /** Every book's total. */
    public List<BookTotal> books() {
        reprice();
        return repricer.totals();
    }

    /** Every trade's valuation, in booking order. */
    public List<Valuation> valuations() {
        reprice();
        return ledger.all().stream().map(this::valuation).toList();
    }

    /** How many trades and symbols it holds. Internal. */
    public int size() {
        return ledger.all().size() + market.symbols().size();
    }

    /** Every trade's id, in booking order. */
    public List<String> tradeIds() {
        return ledger.all().stream().map(trade -> trade.facts().tradeId()).toList();
    }

    public Optional<TradeView> trade(String tradeId) {
        reprice();
        return Optional.ofNullable(ledger.find(tradeId)).map(this::view);
    }

    /** One trade's valuation. It must exist. Internal. */
    public Valuation valuation(String tradeId) {
        reprice();
        return valuation(Objects.requireNonNull(ledger.find(tradeId)));
    }

    /** Every trade in booking order, with nothing priced. Internal. */
    public List<TradeOutlook> outlooks() {
        return ledger.all().stream()
                .map(trade -> new TradeOutlook(trade.evaluated(), market.currencyOf(trade.facts())))
                .toList();
    }

    /** The trades that have not ended, in booking order, with nothing priced. Internal. */
    public List<OpenPosition> openPositions() {
        repricer.placeChangedTrades(ledger.dueAtClock());
        Map<List<Object>, QuantoMarket> markets = new HashMap<>();
        return ledger.all().stream()
                .filter(trade -> !trade.hasEnded())
                .map(trade -> openPosition(trade, markets))
                .toList();
    }

    /** A view of the market that follows the shard. Internal. */
    public StoredMarket storedMarket() {
        return new StoredMarket(market, cursor);
    }

    /** The market of some symbols at the clock, in the first one's currency. */
    public Market market(List<String> symbols) {
        return market.market(symbols, clock());
    }

    /** The same under another model, with any parameters that the symbols' own {@code model} events give. */
    public Market market(List<String> symbols, ModelName model) {
        return market.market(symbols, clock(), model);
    }

    /** What to store since the last call. A shard from {@link #create} has nothing. */
    public SavedState drainState() {
        return SavedState.of(drainChanges());
    }

    /** The shard's whole state. A shard resumed from this is a copy that can be given other events. */
    public SavedState state() {
        return SavedState.of(new Changes<>(facts(), List.of()));
    }

    /** As {@link #drainState}. Internal. */
    public Changes<Fact> drainChanges() {
        market.save();
        log.put(progress());
        return log.drain();
    }

    /** As {@link #state}, in key order. Internal. */
    public List<Fact> facts() {
        return Stream.of(
                        Stream.of(progress()),
                        market.facts(),
                        repricer.retired(),
                        ledger.all().stream().map(trade -> trade.facts()))
                .<Fact>flatMap(facts -> facts)
                .map(fact -> Map.entry(fact.key(), fact))
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    public ShardStats stats() {
        reprice();
        return counts();
    }

    private ShardStats counts() {
        Instant oldest = clock().minus(Limits.STALE);
        long staleQuotes = repricer.symbols().stream()
                .map(symbol -> market.symbolData(symbol).history().quote())
                .filter(last -> last != null && last.time().isBefore(oldest))
                .count();
        return new ShardStats(
                ledger.all().size(),
                repricer.liveTrades(),
                repricer.pendingTrades(),
                repricer.laggingTrades(),
                repricer.repricings(),
                marketEvents.lateTicks,
                (int) staleQuotes,
                marketEvents.suspectTicks);
    }

    private void advance(long sequence, Instant time, boolean seals) {
        priced = false;
        isRequested = false;
        if (cursor.advance(sequence, time, seals)) {
            ledger.onTimePassed();
        }
    }

    private void noteCalendar(TradeEvent tradeEvent, Entry entry) {
        TradeState trade = tradeEvent instanceof TradeEvent.Book ? ledger.find(tradeEvent.tradeId()) : null;
        if (trade != null && trade.lifecycle().state().get(LifecycleResult.CALENDAR) instanceof StateValue.Text limit) {
            listener.noted(entry, "trade " + tradeEvent.tradeId() + " has dates beyond its calendar: " + limit.value());
        }
    }

    private OpenPosition openPosition(TradeState trade, Map<List<Object>, QuantoMarket> markets) {
        TradeFacts facts = trade.facts();
        Placement placement = repricer.placement(trade);
        Position position = placement.position();
        Claim claim = position == null ? null : position.claim();
        Instant earliest = position == null ? clock() : position.notBefore();
        QuantoMarket shared = markets.computeIfAbsent(
                Arrays.asList(facts.product().underlyings(), facts.model(), Quanto.of(facts, claim)),
                key -> repricer.marketOf(facts, claim).parts());
        if (earliest.isAfter(shared.plain().now())) {
            QuantoMarket sooner = shared;
            shared = markets.computeIfAbsent(
                    Arrays.asList(facts.product().underlyings(), facts.model(), Quanto.of(facts, claim), earliest),
                    key -> sooner.with(sooner.plain().at(earliest)));
        }
        return new OpenPosition(
                facts,
                placement.currency(),
                trade.lifecycle().quantity(),
                claim,
                position == null ? Valuer.best() : position.valuer(),
                shared);
    }

    /** Its place in the journal, as it is stored. Internal. */
    public Fact.Progress progress() {
        return new Fact.Progress(
                sequence(),
                clock(),
                cursor.clock().sealed(),
                marketEvents.lateTicks,
                marketEvents.suspectTicks,
                StateUpgrade.RULES);
    }

    private Valuation valuation(TradeState trade) {
        return valuations.of(trade, repricer.placement(trade));
    }

    private TradeView view(TradeState trade) {
        Valuation valuation = valuation(trade);
        Position position = repricer.placement(trade).position();
        List<LifecycleEvent> history = new ArrayList<>();
        new LifecycleEmitter(trade.facts(), valuation.currency(), 0, history::add)
                .emitChanges(List.of(), trade.lifecycle().steps());
        Market itsMarket = repricer.marketOf(trade.facts(), position == null ? null : position.claim())
                .market();
        return new TradeView(
                valuation,
                trade.facts().product(),
                position == null ? null : position.claim(),
                itsMarket.at(Years.later(itsMarket.now(), valuation.time())),
                position == null ? Valuer.best() : position.valuer(),
                List.copyOf(history),
                trade.hasEnded() ? null : trade.lifecycle().nextDate());
    }
}
