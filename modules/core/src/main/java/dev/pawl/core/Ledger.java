package dev.pawl.core;

import static dev.pawl.domain.result.LifecycleEvent.Type.SPLIT;

import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Outcome;
import dev.pawl.core.lifecycle.Recollection;
import dev.pawl.core.lifecycle.Telling;
import dev.pawl.core.lifecycle.Watch;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Split;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A shard's trades. It keeps each one's story current as time passes and market news arrives, and says what changed. */
final class Ledger {
    private final Cursor now;
    private final MarketData market;
    private final Books books;
    private final Changes.Log<Fact> log;
    private final Consumer<LifecycleEvent> sink;
    private final @Nullable Duration retention;
    private final Map<String, Trade> trades = new LinkedHashMap<>();
    private final Map<String, Tripwires> bySymbol = new HashMap<>();
    private final Set<Trade> stalled = new TreeSet<>(Trade.BOOKING_ORDER);
    private final Agenda agenda = new Agenda();

    Ledger(
            Cursor now,
            MarketData market,
            Books books,
            Changes.Log<Fact> log,
            Consumer<LifecycleEvent> sink,
            @Nullable Duration retention) {
        this.now = now;
        this.market = market;
        this.books = books;
        this.log = log;
        this.sink = sink;
        this.retention = retention;
    }

    @Nullable
    Trade find(String tradeId) {
        return trades.get(tradeId);
    }

    /** In booking order. */
    Collection<Trade> all() {
        return trades.values();
    }

    /** The trades with a date at the clock's own time, which is not yet due. */
    Collection<Trade> onTheClock() {
        return agenda.at(now.horizon().clock());
    }

    Course tell(TradeFacts facts) {
        return Telling.of(facts, market, now.horizon());
    }

    Announcer announcer(TradeFacts facts) {
        return new Announcer(
                facts, market.ticker(facts.product().underlyings().get(0)).currency(), now.sequence(), sink);
    }

    /** Takes back a stored trade. Its story was announced before it was stored. */
    void restore(TradeFacts facts) {
        Trade trade = new Trade(facts, tell(facts));
        trades.put(facts.tradeId(), trade);
        index(trade);
        books.changed(trade);
    }

    void open(TradeFacts facts, Course course) {
        Trade trade = new Trade(facts, course);
        trades.put(facts.tradeId(), trade);
        announcer(facts).differences(List.of(), course.steps());
        adopt(trade, facts, course, true);
    }

    /** Moves a trade on to new facts and their telling, announcing the difference. */
    void update(Trade trade, TradeFacts facts, Course course) {
        announcer(facts).differences(trade.course.steps(), course.steps());
        adopt(trade, facts, course, false);
    }

    /** Wakes the trades whose dates have fallen due, and forgets those that ended long enough ago. */
    void timePassed() {
        for (Trade trade = agenda.firstDue(now.horizon()); trade != null; trade = agenda.firstDue(now.horizon())) {
            Instant forgetAt = forgetAt(trade);
            if (forgetAt != null && now.horizon().isDue(forgetAt)) {
                forget(trade);
            } else {
                retell(trade, trade.facts);
            }
        }
        onTheClock().forEach(books::changed);
    }

    /** Passes on a tick that the market data has already recorded. */
    void ticked(Ticker ticker, Print tick) {
        Tripwires wires = bySymbol.get(ticker.symbol());
        if (wires == null) {
            return;
        }
        for (Trade trade : wires.concerning(tick.time(), ticker.shares().price(tick))) {
            TradeFacts.Memory memory = Recollection.afterTick(trade.facts, trade.course.watches(), ticker, tick);
            if (!memory.equals(trade.facts.memory()) || trade.course.reliesOnTicksAt(tick.time())) {
                retell(trade, Edits.remembering(trade.facts, memory));
            }
        }
    }

    /** Passes on any other news that the market data has taken in. */
    void heard(MarketEvent event, Instant time) {
        if (event instanceof Split split) {
            on(split.symbol()).forEach(trade -> split(trade, split.symbol(), time));
        } else if (event instanceof Rates || event instanceof Volatility) {
            // These cannot change the past, but a decision may have been waiting for them.
            List<Trade> waiting = List.copyOf(stalled);
            waiting.stream()
                    .filter(trade -> !(event instanceof Volatility news)
                            || trade.facts.product().underlyings().contains(news.symbol()))
                    .forEach(trade -> retell(trade, trade.facts));
        } else if (event instanceof SymbolEvent news) {
            on(news.symbol()).forEach(trade -> retell(trade, trade.facts));
        }
    }

    private List<Trade> on(String symbol) {
        Tripwires wires = bySymbol.get(symbol);
        return wires == null ? List.of() : wires.all();
    }

    private void retell(Trade trade, TradeFacts facts) {
        update(trade, facts, tell(facts));
    }

    /** A split that is reported late changes the meaning of the ticks since, and may come before a booking. */
    private void split(Trade trade, String symbol, Instant time) {
        TradeFacts facts = trade.facts.bookedAt().isAfter(time) ? Edits.alreadySplit(trade.facts, symbol) : trade.facts;
        Print last = market.ticker(symbol).history().last();
        if (last != null && last.time().isAfter(time)) {
            facts = Edits.remembering(
                    facts, Recollection.caughtUp(facts, tell(facts).watches()));
        }
        retell(trade, facts);
    }

    private void adopt(Trade trade, TradeFacts facts, Course course, boolean isNew) {
        TradeFacts oldFacts = trade.facts;
        Course oldCourse = trade.course;
        if (!facts.product().equals(oldFacts.product())) {
            unlist(trade);
        }
        trade.facts = Edits.remembering(facts, course.memory());
        trade.course = course;
        followSplits(trade);
        index(trade);
        boolean edited = isNew || !trade.facts.equals(oldFacts);
        if (edited) {
            log.put(trade.facts);
        }
        if (edited || !trade.course.showsTheSameAs(oldCourse) || !trade.hasEnded()) {
            books.changed(trade);
        }
    }

    /** Restates the terms for each split that the trade lived to see. One that ended before keeps its own shares. */
    private void followSplits(Trade trade) {
        for (String symbol : trade.facts.product().underlyings()) {
            List<Fact.SplitDone> splits = market.ticker(symbol).shares().splits();
            for (Fact.SplitDone split : splits.subList(trade.facts.splits().getOrDefault(symbol, 0), splits.size())) {
                if (trade.hasEnded() && !trade.endedAt().isAfter(split.time())) {
                    break;
                }
                int told = trade.course.steps().size();
                TradeFacts facts;
                try {
                    facts = Edits.split(trade.facts, new ShareSplit(symbol, split.ratio()));
                } catch (InvalidInputException outOfRange) {
                    // It keeps its old shares, and is pending until it is amended.
                    break;
                }
                trade.course = tell(facts);
                trade.facts = Edits.remembering(facts, trade.course.memory());
                Announcer announcer = announcer(trade.facts);
                announcer.action(
                        SPLIT,
                        split.time(),
                        0,
                        symbol + " split " + split.ratio() + " for 1; the quantity is now " + facts.quantity());
                // The steps so far are only restated. A decision that was waiting for the new shares may add more.
                trade.course.steps().stream().skip(told).forEach(announcer::step);
            }
        }
    }

    private void index(Trade trade) {
        trade.facts.product().underlyings().forEach(symbol -> wiresOf(symbol).add(trade));
        Tripwires.cut(trade);
        List<Tripwires.Wire> wires = new ArrayList<>();
        for (Watch watch : trade.course.watches()) {
            if (!now.horizon().isDue(watch.until()) || watch.until().isAfter(trade.course.lastDate())) {
                Recollection.sighting(trade.facts.memory(), watch.name())
                        .flatMap(watch::trigger)
                        .ifPresent(trigger ->
                                wires.add(wiresOf(watch.ticker().symbol()).string(trade, trigger)));
            }
        }
        trade.wires = List.copyOf(wires);
        if (trade.course.outcome() instanceof Outcome.Stalled && !trade.hasEnded()) {
            stalled.add(trade);
        } else {
            stalled.remove(trade);
        }
        Instant next = trade.course.nextDate();
        Instant forgetAt = forgetAt(trade);
        agenda.schedule(trade, next == null || (forgetAt != null && forgetAt.isBefore(next)) ? forgetAt : next);
    }

    private @Nullable Instant forgetAt(Trade trade) {
        return retention != null && trade.hasEnded()
                ? Years.later(trade.endedAt(), trade.facts.touched()).plus(retention)
                : null;
    }

    private void forget(Trade trade) {
        unlist(trade);
        Tripwires.cut(trade);
        agenda.schedule(trade, null);
        trades.remove(trade.facts.tradeId());
        log.remove(trade.facts.key());
        log.put(books.retire(trade));
    }

    private void unlist(Trade trade) {
        trade.facts.product().underlyings().forEach(symbol -> wiresOf(symbol).remove(trade));
    }

    private Tripwires wiresOf(String symbol) {
        return bySymbol.computeIfAbsent(symbol, each -> new Tripwires());
    }
}
