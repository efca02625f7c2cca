package dev.pawl.core;

import static dev.pawl.domain.result.LifecycleEvent.Type.AMENDED;

import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Outcome;
import dev.pawl.core.lifecycle.Recollection;
import dev.pawl.core.lifecycle.Step;
import dev.pawl.core.lifecycle.Telling;
import dev.pawl.core.lifecycle.Watch;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Volatility;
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
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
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
    private final CorporateActions actions;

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
        actions = new CorporateActions(market, now);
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

    /** Passes on rates, vols or other news that the market data has taken in, and that is no tick or corporate action. */
    void heard(MarketEvent event) {
        String symbol = event instanceof SymbolEvent news ? market.current(news.symbol()) : null;
        if (event instanceof Rates || event instanceof Volatility) {
            // These cannot change the past, but a decision may have been waiting for them.
            List.copyOf(stalled).stream()
                    .filter(trade -> symbol == null
                            || trade.facts.product().underlyings().contains(symbol))
                    .forEach(trade -> retell(trade, trade.facts));
        } else if (symbol != null) {
            on(symbol).forEach(trade -> retell(trade, trade.facts));
        }
    }

    /** Passes on the adjustment at {@code place} among a symbol's. They were {@code before} without it. */
    void adjusted(String symbol, int place, Shares before) {
        Fact.Adjustment action = market.ticker(symbol).shares().adjustments().get(place);
        Function<String, Shares> old =
                each -> each.equals(symbol) ? before : market.ticker(each).shares();
        for (Trade trade : on(symbol)) {
            CorporateActions.Told told = actions.redo(trade.facts, old, action.time());
            TradeFacts.Agreed agreed = Objects.requireNonNull(told.facts().agreed());
            Announcer announcer = announcer(told.facts());
            if (AdjustedTerms.basis(told.facts(), symbol) > place
                    && Stream.of(agreed.productAt(), agreed.quantityAt())
                            .anyMatch(at -> !action.isBefore(at.time(), at.sequence()))) {
                CorporateActions.announce(
                        announcer, symbol, action, told.course().quantity());
            }
            announcer.restatements(
                    trade.course.steps(), trade.facts.quantity(), told.course().steps());
            adopt(trade, told.facts(), told.course(), false);
        }
    }

    /** Passes on a change of name. The two symbols' adjustments were {@code before}, and its time is {@code time}. */
    void renamed(String from, String to, Instant time, Map<String, Shares> before) {
        Set<Trade> both = new TreeSet<>(Trade.BOOKING_ORDER);
        both.addAll(on(from));
        both.addAll(on(to));
        for (Trade trade : both) {
            List<String> symbols = trade.facts.product().underlyings();
            boolean moves = symbols.contains(from);
            Function<String, Shares> old =
                    each -> before.getOrDefault(each, market.ticker(each).shares());
            if (moves && symbols.contains(to)) {
                // It cannot hold one underlying twice. It has no prices for the old symbol until it is amended.
                TradeFacts.Agreed agreed = AdjustedTerms.agreed(trade.facts, old);
                retell(trade, AdjustedTerms.asAgreed(trade.facts, agreed, old, actions.shares()));
                continue;
            }
            TradeFacts facts = AdjustedTerms.renamed(trade.facts, AdjustedTerms.agreed(trade.facts, old), from, to);
            // What it took for the last tick at a time may have been overtaken under the other name.
            List<TradeFacts.Mark> marks = facts.memory().marks().stream()
                    .filter(mark -> !mark.symbol().equals(to)
                            || (mark.print() != null && (!moves || !mark.at().isAfter(time))))
                    .toList();
            facts = Edits.remembering(
                    facts, facts.memory().withTicks(facts.memory().sightings(), marks));
            CorporateActions.Told told =
                    actions.redo(facts, each -> old.apply(moves && each.equals(to) ? from : each), time);
            Announcer announcer = announcer(told.facts());
            if (moves && !(trade.hasEnded() && !trade.endedAt().isAfter(time))) {
                announcer.action(AMENDED, time, 0, from + " is now " + to);
            }
            List<Step> steps = trade.course.steps().stream()
                    .map(step -> from.equals(step.symbol()) ? step.on(to) : step)
                    .toList();
            if (told.facts().quantity() == trade.facts.quantity()
                    && told.facts().product().equals(facts.product())) {
                announcer.differences(steps, told.course().steps());
            } else {
                announcer.restatements(
                        steps, trade.facts.quantity(), told.course().steps());
            }
            adopt(trade, told.facts(), told.course(), false);
        }
    }

    private List<Trade> on(String symbol) {
        Tripwires wires = bySymbol.get(symbol);
        return wires == null ? List.of() : wires.all();
    }

    private void retell(Trade trade, TradeFacts facts) {
        update(trade, facts, tell(facts));
    }

    private void adopt(Trade trade, TradeFacts facts, Course course, boolean isNew) {
        TradeFacts oldFacts = trade.facts;
        Course oldCourse = trade.course;
        if (!facts.product().equals(oldFacts.product())) {
            unlist(trade);
        }
        CorporateActions.Told told = actions.follow(
                new CorporateActions.Told(Edits.remembering(facts, course.memory()), course), this::announce);
        trade.facts = told.facts();
        trade.course = told.course();
        index(trade);
        boolean edited = isNew || !trade.facts.equals(oldFacts);
        if (edited) {
            log.put(trade.facts);
        }
        if (edited || !trade.course.showsTheSameAs(oldCourse) || !trade.hasEnded()) {
            books.changed(trade);
        }
    }

    private void announce(
            CorporateActions.Told before, CorporateActions.Told after, String symbol, Fact.Adjustment action) {
        Announcer announcer = announcer(after.facts());
        CorporateActions.announce(announcer, symbol, action, after.course().quantity());
        announcer.restatements(
                before.course().steps(),
                before.facts().quantity(),
                after.course().steps());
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
