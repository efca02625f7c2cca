package dev.pawl.analytics.pnl;

import dev.pawl.analytics.scenario.Closes;
import dev.pawl.analytics.scenario.Scope;
import dev.pawl.core.StoredMarket;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.RiskFact;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The market at one close, and the books that closed then. Vols, curves and dividends stay as they were. Prices are
 * read from the shard's history, so they follow corrections.
 */
final class ClosingMarket {
    final Instant time;
    final SortedMap<Scope, LocalDate> books = new TreeMap<>();

    private final StoredMarket live;
    private final Changes.Log<Fact> log;
    private final SortedMap<String, Fact> quotes = new TreeMap<>();

    /** By symbol, the closing price that its marks were made with. */
    private final Map<String, Print> prices = new HashMap<>();

    private @Nullable StoredMarket view;

    ClosingMarket(Instant time, StoredMarket live, Changes.Log<Fact> log) {
        this.time = time;
        this.live = live;
        this.log = log;
    }

    /** Records the shard's market, which has seen nothing after this close. */
    void capture(Fact.Progress progress, Map<Scope, LocalDate> closing) {
        closing.forEach((scope, date) -> store(closed(scope, date)));
        store(new RiskFact.AtClose(time, new Fact.Progress(progress.sequence(), time, time, 0, 0, progress.rules())));
        live.quoteFacts().forEach(fact -> store(new RiskFact.AtClose(time, fact)));
        takeNewPrices();
    }

    void restore(RiskFact fact) {
        if (fact instanceof RiskFact.BookClosed closed) {
            books.put(new Scope(closed.currency(), closed.book()), closed.date());
        } else if (fact instanceof RiskFact.AtClose kept) {
            quotes.put(kept.fact().key(), kept.fact());
        } else if (fact instanceof RiskFact.ClosingPrice closing) {
            prices.put(closing.symbol(), closing.price());
        }
    }

    Stream<RiskFact> stored() {
        return Stream.of(
                        books.entrySet().stream().map(each -> closed(each.getKey(), each.getValue())),
                        quotes.values().stream().map(fact -> new RiskFact.AtClose(time, fact)),
                        prices.entrySet().stream()
                                .map(each -> new RiskFact.ClosingPrice(time, each.getKey(), each.getValue())))
                .flatMap(facts -> facts);
    }

    /** Takes the closing prices as they now stand, and returns the symbols whose price has changed. */
    Set<String> takeNewPrices() {
        Set<String> changed = new HashSet<>();
        for (Fact fact : quotes.values()) {
            Print price = fact instanceof Fact.Tape tape ? latest(tape.symbol(), Closes::closeOf) : null;
            if (fact instanceof Fact.Tape tape && price != null && !price.equals(prices.get(tape.symbol()))) {
                store(new RiskFact.ClosingPrice(time, tape.symbol(), price));
                changed.add(tape.symbol());
                view = null;
            }
        }
        return changed;
    }

    StoredMarket view() {
        view = view != null ? view : new StoredMarket(facts(Set.of()));
        return view;
    }

    /** The facts of a shard that stands at this close, with the whole history of some symbols. */
    List<Fact> facts(Set<String> withHistory) {
        List<Fact> facts = new ArrayList<>();
        for (Fact fact : quotes.values()) {
            if (fact instanceof Fact.Tape tape) {
                String symbol = tape.symbol();
                facts.add(upToItsClose(tape));
                for (Fact.Session each : live.sessionsUpTo(live.current(symbol), time)) {
                    facts.add(new Fact.Session(symbol, each.date(), each.bar(), each.fixing(), each.opening()));
                    if (!withHistory.contains(symbol) && Closes.closeOf(each) != null) {
                        break;
                    }
                }
            } else {
                facts.add(fact);
            }
        }
        return facts;
    }

    /** An exchange that closed earlier is marked at its own close, whatever has traded after hours. */
    private Fact.Tape upToItsClose(Fact.Tape tape) {
        TradingCalendar calendar = live.calendar(live.current(tape.symbol()));
        LocalDate date = Collections.min(books.values());
        Print last = latest(
                tape.symbol(),
                session -> session.bar() == null ? null : session.bar().last());
        if (!calendar.isBusinessDay(date) || calendar.closeOn(date).isAfter(time) || last == null) {
            return tape;
        }
        List<Print> ticks = Stream.concat(tape.latest().stream().filter(last::isAfter), Stream.of(last))
                .toList();
        return new Fact.Tape(
                tape.symbol(),
                tape.touched(),
                ticks,
                tape.peaks(),
                tape.troughs(),
                tape.unconfirmed(),
                tape.suspectAt());
    }

    private @Nullable Print latest(String symbol, Function<Fact.Session, @Nullable Print> price) {
        for (Fact.Session session : live.sessionsUpTo(live.current(symbol), time)) {
            Print found = price.apply(session);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private RiskFact closed(Scope scope, LocalDate date) {
        return new RiskFact.BookClosed(time, date, Objects.requireNonNull(scope.book()), scope.currency());
    }

    private void store(RiskFact fact) {
        restore(fact);
        log.put(fact);
    }
}
