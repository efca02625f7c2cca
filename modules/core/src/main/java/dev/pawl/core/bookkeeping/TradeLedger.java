package dev.pawl.core.bookkeeping;

import dev.pawl.core.barrier.BarrierIndex;
import dev.pawl.core.corporate.CorporateActions;
import dev.pawl.core.lifecycle.EvaluatedTrade;
import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.lifecycle.LifecycleResult;
import dev.pawl.core.lifecycle.LifecycleRunner;
import dev.pawl.core.lifecycle.LifecycleStatus;
import dev.pawl.core.market.SymbolData;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A shard's trades. It evaluates a trade again whenever a date, a tick or other market data may have changed it. */
public final class TradeLedger {
    /** Is told which trades need pricing again. */
    public interface Listener {
        void changed(TradeState trade);

        /** The trade is dropped for good. Returns what its book's dropped trades have paid in all. */
        Fact.Retired retire(TradeState trade);
    }

    private final LifecycleRunner runner;
    private final JournalCursor cursor;
    private final CorporateActions actions;
    private final Listener listener;
    private final Changes.Log<Fact> log;
    private final @Nullable Duration retention;
    private final Map<String, TradeState> trades = new LinkedHashMap<>();
    private final BarrierIndex<TradeState> barriers = new BarrierIndex<>();
    private final Set<TradeState> pending = new TreeSet<>(TradeState.BOOKING_ORDER);
    private final DueDateQueue dueDates = new DueDateQueue();

    /** {@code retention} is how long an ended trade is kept; absent, for ever. */
    public TradeLedger(
            LifecycleRunner runner,
            CorporateActions actions,
            Listener listener,
            Changes.Log<Fact> log,
            @Nullable Duration retention) {
        this.runner = runner;
        this.actions = actions;
        this.listener = listener;
        this.log = log;
        this.retention = retention;
        cursor = runner.cursor();
    }

    public @Nullable TradeState find(String tradeId) {
        return trades.get(tradeId);
    }

    /** In booking order. */
    public Collection<TradeState> all() {
        return trades.values();
    }

    /** The trades with a date at the clock's own time, which is not yet due. */
    public Collection<TradeState> dueAtClock() {
        return dueDates.at(cursor.clock().now());
    }

    /** Loads a stored trade. Its events were published before it was stored. */
    public void restore(TradeFacts facts) {
        TradeState trade = new TradeState(new EvaluatedTrade(facts, runner.evaluate(facts)));
        trades.put(facts.tradeId(), trade);
        index(trade);
        listener.changed(trade);
    }

    void open(TradeFacts facts, LifecycleResult lifecycle) {
        TradeState trade = new TradeState(EvaluatedTrade.of(facts, lifecycle));
        trades.put(facts.tradeId(), trade);
        runner.emitter(facts).emitChanges(List.of(), lifecycle.steps());
        store(trade, trade.evaluated(), true);
    }

    /** Gives a trade new facts and their evaluation, and emits the steps that differ. */
    void update(TradeState trade, TradeFacts facts, LifecycleResult lifecycle) {
        runner.emitter(facts).emitChanges(trade.lifecycle().steps(), lifecycle.steps());
        store(trade, EvaluatedTrade.of(facts, lifecycle), false);
    }

    /** Evaluates the trades whose dates have fallen due, and drops those that ended long enough ago. */
    public void onTimePassed() {
        for (TradeState trade = dueDates.firstDue(cursor.clock());
                trade != null;
                trade = dueDates.firstDue(cursor.clock())) {
            Instant dropAt = dropAt(trade);
            if (dropAt != null && cursor.clock().isDue(dropAt)) {
                drop(trade);
            } else {
                reevaluate(trade, trade.facts());
            }
        }
        dueAtClock().forEach(listener::changed);
    }

    /** For a tick that the market data has already recorded. */
    public void onTick(SymbolData data, Print tick) {
        barriers.onTick(data, tick, this::reevaluate);
    }

    /** For an event that the market data has recorded, and that is not a tick or corporate action. */
    public void onMarketEvent(MarketEvent event) {
        String symbol =
                event instanceof SymbolEvent symbolEvent ? runner.market().current(symbolEvent.symbol()) : null;
        if (event instanceof Rates || event instanceof Volatility || event instanceof ModelChoice) {
            // These cannot change the past, but a decision may have been waiting for them.
            List.copyOf(pending).stream()
                    .filter(trade -> symbol == null
                            || trade.facts().product().underlyings().contains(symbol))
                    .forEach(trade -> reevaluate(trade, trade.facts()));
        } else if (symbol != null) {
            barriers.tradesOn(symbol).forEach(trade -> reevaluate(trade, trade.facts()));
        }
    }

    /** Replaces each trade on these symbols, in booking order, with what a corporate action makes of it. */
    public void restate(List<String> symbols, UnaryOperator<EvaluatedTrade> action) {
        Set<TradeState> affected = new TreeSet<>(TradeState.BOOKING_ORDER);
        symbols.forEach(symbol -> affected.addAll(barriers.tradesOn(symbol)));
        affected.forEach(trade -> store(trade, action.apply(trade.evaluated()), false));
    }

    private void reevaluate(TradeState trade, TradeFacts facts) {
        update(trade, facts, runner.evaluate(facts));
    }

    private void store(TradeState trade, EvaluatedTrade next, boolean isNew) {
        EvaluatedTrade old = trade.evaluated();
        trade.set(actions.applyAdjustments(next));
        index(trade);
        boolean edited = isNew || !trade.facts().equals(old.facts());
        if (edited) {
            log.put(trade.facts());
        }
        if (edited || !trade.lifecycle().showsTheSameAs(old.lifecycle()) || !trade.hasEnded()) {
            listener.changed(trade);
        }
    }

    private void index(TradeState trade) {
        barriers.put(trade, cursor.clock()::isDue);
        if (trade.lifecycle().status() instanceof LifecycleStatus.Pending && !trade.hasEnded()) {
            pending.add(trade);
        } else {
            pending.remove(trade);
        }
        Instant next = trade.lifecycle().nextDate();
        Instant dropAt = dropAt(trade);
        dueDates.schedule(trade, next == null || (dropAt != null && dropAt.isBefore(next)) ? dropAt : next);
    }

    private @Nullable Instant dropAt(TradeState trade) {
        return retention != null && trade.hasEnded()
                ? Years.later(trade.evaluated().endedAt(), trade.facts().touched())
                        .plus(retention)
                : null;
    }

    private void drop(TradeState trade) {
        barriers.remove(trade);
        dueDates.schedule(trade, null);
        trades.remove(trade.facts().tradeId());
        log.remove(trade.facts().key());
        log.put(listener.retire(trade));
    }
}
