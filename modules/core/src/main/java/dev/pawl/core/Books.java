package dev.pawl.core;

import dev.pawl.core.Backlog.Move;
import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Outcome;
import dev.pawl.core.lifecycle.Telling;
import dev.pawl.core.market.MarketData;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.event.Correlation;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.live.Position;
import dev.pawl.pricing.model.Market;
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

/** Keeps trades seated in their books and desks, and reprices only the desks that something has touched. */
final class Books {
    /**
     * Where a trade sits, and what it adds there.
     *
     * @param position absent, with {@code desk}, if it has no claim to price
     * @param reason why it is pending, if its story has stalled
     */
    record Seat(
            Book book,
            double cash,
            @Nullable Desk desk,
            @Nullable Position position,
            @Nullable String reason) {}

    private final Cursor now;
    private final MarketData market;
    private final Valuers valuers;
    private final Duration refresh;
    private final Map<Book.Key, Book> books = new TreeMap<>();
    private final Map<String, Set<Desk>> bySymbol = new HashMap<>();
    private final Set<Trade> unseated = new LinkedHashSet<>();
    private final Rota rota;
    private final Map<Book.Key, Book> retotalled = new TreeMap<>();
    private final Outbox outbox = new Outbox();
    private Instant freshAt = MarketData.LONG_AGO;
    private long repricings;

    Books(Cursor now, MarketData market, Valuers valuers, ShardOptions options) {
        this.now = now;
        this.market = market;
        this.valuers = valuers;
        refresh = options.refresh();
        rota = new Rota(now, market, desk -> marketOf(desk.symbols), options.streams(), this::repriced);
    }

    Outbox outbox() {
        return outbox;
    }

    Collection<Book> all() {
        return books.values();
    }

    long repricings() {
        return repricings;
    }

    /** The symbols that live trades depend on. */
    Set<String> symbols() {
        return bySymbol.keySet();
    }

    void changed(Trade trade) {
        unseated.add(trade);
    }

    /** Marks the desks that market news bears on. */
    void heard(MarketEvent event) {
        if (event instanceof SymbolEvent news) {
            touched(market.current(news.symbol()));
        } else if (event instanceof Rates rates) {
            books.values().stream()
                    .filter(book -> book.key.currency().equals(rates.currency())
                            || Currencies.parentOf(book.key.currency()).equals(rates.currency()))
                    .forEach(book -> rota.touched(book.desks.values()));
        } else if (event instanceof Correlation correlation) {
            SymbolPair pair = market.current(correlation.pair());
            rota.touched(bySymbol.getOrDefault(pair.first(), Set.of()).stream()
                    .filter(desk -> desk.symbols.contains(pair.second()))
                    .toList());
        }
    }

    void touched(String symbol) {
        rota.touched(bySymbol.getOrDefault(symbol, Set.of()));
    }

    /** Drops a trade for good, keeping what it paid in its book's total. */
    Fact.Retired retire(Trade trade) {
        if (unseated.remove(trade)) {
            reseat(trade);
        }
        outbox.retire(trade, () -> Valuations.of(trade, market, now.sequence()));
        move(null, trade, new Move(trade.seat, null));
        trade.seat = null;
        Book book = bookOf(trade.facts);
        book.retired += trade.course.paid() * trade.facts.quantity();
        retotalled.put(book.key, book);
        return new Fact.Retired(book.key.name(), book.key.currency(), book.retired);
    }

    void restore(Fact.Retired retired) {
        Book book = books.computeIfAbsent(new Book.Key(retired.book(), retired.currency()), Book::new);
        book.retired = retired.paid();
        retotalled.put(book.key, book);
    }

    /** {@code onTheClock} are the trades whose claims hang on the latest tick; see {@link #seatOf}. */
    void reprice(Collection<Trade> onTheClock, Patience patience) {
        Instant fresh = now.freshAt(refresh);
        if (!fresh.equals(freshAt)) {
            freshAt = fresh;
            books.values().forEach(book -> rota.touched(book.desks.values()));
        }
        for (Trade trade : onTheClock) {
            Seat seat = trade.seat;
            if (!trade.hasEnded() && (seat == null || seat.desk == null || rota.isStale(seat.desk))) {
                unseated.add(trade);
            }
        }
        unseated.forEach(this::reseat);
        unseated.clear();
        rota.round(patience);
    }

    /** The desks that a round of limited patience has left behind. */
    Set<Desk> lagging() {
        return rota.lagging();
    }

    /** The last entry that the exposures of these desks all reflect. */
    Mark reflectedBy(Collection<Desk> desks) {
        Mark mark = now.mark();
        for (Desk desk : desks) {
            mark = desk.lag == null ? mark : mark.orEarlier(desk.lag.reflected());
        }
        return mark;
    }

    Market marketOf(List<String> symbols) {
        return market.market(symbols, freshAt);
    }

    List<BookTotal> drainTotals() {
        List<BookTotal> totals = totals(retotalled.values());
        retotalled.clear();
        return totals;
    }

    List<BookTotal> totals(Collection<Book> of) {
        List<BookTotal> totals = new ArrayList<>(of.size());
        of.forEach(book -> totals.add(book.total(reflectedBy(lagging().isEmpty() ? List.of() : book.desks.values()))));
        return totals;
    }

    private void repriced(Desk desk, boolean moved) {
        if (moved) {
            outbox.moved(desk);
        }
        repricings += desk.size();
        retotalled.put(desk.book.key, desk.book);
    }

    private void reseat(Trade trade) {
        Seat old = trade.seat;
        Seat seat = seatOf(trade);
        outbox.changed(trade);
        trade.seat = seat;
        if (seat.equals(old)) {
            // What it shows of its state may have changed, which must not be paired with an earlier market.
            if (seat.desk != null && (seat.desk.lag != null || rota.isStale(seat.desk))) {
                move(seat.desk, trade, new Move(old, seat));
            }
            return;
        }
        Desk left = old == null ? null : old.desk;
        if (old != null && left == null) {
            // The desk that it left earlier may still be counting it.
            lagging().stream().filter(desk -> desk.backlog.holds(trade)).forEach(rota::hurry);
        }
        boolean changesDesk = left != null && seat.desk != null && !left.equals(seat.desk);
        if (old == null || (old.book.equals(seat.book) && !changesDesk)) {
            move(left != null ? left : seat.desk, trade, new Move(old, seat));
            return;
        }
        // Were either side to lag, the trade would be in both places or in neither.
        Stream.of(left, seat.desk).filter(Objects::nonNull).forEach(rota::hurry);
        move(left, trade, new Move(old, null));
        move(seat.desk, trade, new Move(null, seat));
    }

    /** With no desk to wait for, the book shows the move at once. */
    private void move(@Nullable Desk desk, Trade trade, Move move) {
        if (desk == null) {
            move.post();
            Stream.of(move.from(), move.to())
                    .filter(Objects::nonNull)
                    .forEach(seat -> retotalled.put(seat.book.key, seat.book));
            return;
        }
        desk.move(trade, move);
        if (desk.size() > 0) {
            rota.touched(List.of(desk));
        } else {
            close(desk);
        }
    }

    /**
     * A date at the clock's own time is not yet due, since more ticks may come for it. For pricing alone it is taken at
     * the last tick, with what it would pay as cash in hand, so that engines only ever see dates that lie ahead.
     */
    private Seat seatOf(Trade trade) {
        TradeFacts facts = trade.facts;
        Book book = bookOf(facts);
        double cash = trade.course.paid() * facts.quantity();
        if (trade.hasEnded()) {
            return new Seat(book, cash, null, null, null);
        }
        for (String symbol : facts.product().underlyings()) {
            if (facts.splits().getOrDefault(symbol, 0)
                    < market.ticker(symbol).shares().current()) {
                return new Seat(
                        book,
                        cash,
                        null,
                        null,
                        (market.ticker(symbol)
                                                .shares()
                                                .adjustments()
                                                .get(AdjustedTerms.basis(facts, symbol))
                                                .isSplit()
                                        ? "a split of "
                                        : "a special dividend of ")
                                + symbol + " would take its terms out of range; amend them");
            }
        }
        Instant clock = now.horizon().clock();
        boolean provisional = clock.equals(trade.course.nextDate());
        Course course = provisional ? Telling.of(facts, market, now.horizon().closed()) : trade.course;
        if (course.outcome() instanceof Outcome.Stalled stalled) {
            return new Seat(book, cash, null, null, stalled.reason());
        }
        if (course.outcome() instanceof Outcome.Unsound unsound) {
            return new Seat(book, cash, null, null, unsound.field() + ": " + unsound.problem());
        }
        // A part that is exercised at this date leaves a claim on fewer units than are still held.
        double held = trade.course.quantity();
        double units = course.quantity() == held ? 1 : course.quantity() / held;
        Claim inHand = new Cash(
                (course.paid() - trade.course.paid()) * (facts.quantity() == held ? 1 : facts.quantity() / held),
                clock);
        Claim claim = inHand;
        boolean residual = false;
        if (course.outcome() instanceof Outcome.Running running) {
            residual = running.residual();
            claim = course.paid() == trade.course.paid() && units == 1
                    ? running.claim()
                    : new Portfolio(
                            List.of(new Portfolio.Holding(units, running.claim()), new Portfolio.Holding(1, inHand)));
        }
        Position position = new Position(
                trade.order(),
                claim,
                valuers.of(facts.engine(), residual),
                held,
                Years.later(facts.touched(), course.lastDate()),
                course.lastDate().isAfter(facts.bookedAt()) ? course.lastDate() : Instant.MIN);
        return new Seat(book, cash, deskOf(book, facts.product().underlyings()), position, null);
    }

    private void close(Desk desk) {
        desk.backlog.close();
        rota.closed(desk);
        outbox.closed(desk);
        retotalled.put(desk.book.key, desk.book);
        desk.book.desks.remove(nameOf(desk.symbols));
        desk.symbols.forEach(symbol -> bySymbol.computeIfPresent(
                symbol, (key, desks) -> desks.remove(desk) && desks.isEmpty() ? null : desks));
    }

    private Book bookOf(TradeFacts facts) {
        String currency = market.ticker(facts.product().underlyings().get(0)).currency();
        return books.computeIfAbsent(new Book.Key(facts.book(), currency), Book::new);
    }

    private Desk deskOf(Book book, List<String> symbols) {
        return book.desks.computeIfAbsent(nameOf(symbols), name -> {
            Desk desk = new Desk(book, symbols);
            symbols.forEach(symbol -> bySymbol.computeIfAbsent(symbol, key -> new LinkedHashSet<>())
                    .add(desk));
            return desk;
        });
    }

    /** No symbol holds a control character. */
    private static String nameOf(List<String> symbols) {
        return symbols.size() == 1 ? symbols.get(0) : String.join("\n", symbols);
    }
}
