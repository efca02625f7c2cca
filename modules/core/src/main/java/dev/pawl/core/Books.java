package dev.pawl.core;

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
import dev.pawl.pricing.Valuer;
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
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

    /** Those that have changed since their totals were last given out or asked for. */
    private final Map<Book.Key, Book> retotalled = new TreeMap<>();

    /** Those whose totals have been asked for, and not all given out. */
    private final Map<Book.Key, Book> requested = new TreeMap<>();

    private final Outbox outbox = new Outbox();
    private Instant freshAt = MarketData.LONG_AGO;
    private long repricings;
    private final long workLimit;

    /** The entry of the last request for totals; absent before the first. */
    private @Nullable Mark lastRequest;

    Books(Cursor now, MarketData market, Valuers valuers, ShardOptions options) {
        this.now = now;
        this.market = market;
        this.valuers = valuers;
        refresh = options.refresh();
        workLimit = options.workLimit();
        rota = new Rota(market, desk -> marketOf(desk.symbols), options.streams(), this::repriced);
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
        move(trade, trade.seat, null);
        trade.seat = null;
        Book book = bookOf(trade.facts);
        book.retired += trade.course.paid() * trade.facts.quantity();
        retotalled.put(book.key, book);
        return new Fact.Retired(book.key.name(), book.key.currency(), book.retired);
    }

    void restore(Fact.Retired retired) {
        Book book = bookOf(new Book.Key(retired.book(), retired.currency()));
        book.retired = retired.paid();
        retotalled.put(book.key, book);
    }

    /** Prices all that has been touched. {@code onTheClock} are the trades whose claims hang on the latest tick; see {@link #seatOf}. */
    void reprice(Collection<Trade> onTheClock) {
        settle(onTheClock);
        rota.request(now.mark(), 0, false);
        rota.finish();
    }

    /** Asks for the totals of the books that have been touched, as they now are. Rounds then work them out. */
    void request(Collection<Trade> onTheClock, int priority) {
        settle(onTheClock);
        Mark mark = now.mark();
        Mark before = lastRequest == null ? new Mark(0, MarketData.LONG_AGO) : lastRequest;
        rota.request(mark, priority, true);
        retotalled.values().forEach(book -> book.request(mark, before, priority == Repricing.CLOSE));
        requested.putAll(retotalled);
        retotalled.clear();
        lastRequest = mark;
    }

    /** Makes every book's total due again. */
    void touchAll() {
        retotalled.putAll(books);
        books.values().forEach(Book::repeat);
    }

    /** Works on what has been asked for, and gives out the totals that are ready. */
    List<BookPart> round(Patience patience) {
        rota.round(patience);
        List<BookPart> parts = new ArrayList<>();
        requested.values().forEach(book -> book.drain(parts::add));
        requested.values().removeIf(book -> book.behindSince().isEmpty());
        return parts;
    }

    void cancelSolves() {
        rota.lagging().forEach(desk -> desk.pricer.cancelAll());
    }

    /** The desks that a round has left behind. */
    Set<Desk> lagging() {
        return rota.lagging();
    }

    /** The last entry that every book's total has been given out for. */
    Mark reflected() {
        return requested.values().stream()
                .flatMap(book -> book.behindSince().stream())
                .reduce(now.mark(), Mark::orEarlier);
    }

    Market marketOf(List<String> symbols) {
        return market.market(symbols, freshAt);
    }

    /** No desk may be lagging. */
    List<BookTotal> drainTotals() {
        requested.values().forEach(Book::forgetRequests);
        retotalled.putAll(requested);
        requested.clear();
        List<BookTotal> totals = totals(retotalled.values());
        retotalled.clear();
        return totals;
    }

    List<BookTotal> totals(Collection<Book> of) {
        List<BookTotal> totals = new ArrayList<>(of.size());
        of.forEach(book -> totals.add(book.total(now.mark())));
        return totals;
    }

    /** Seats the trades that have changed, and notes the books of the desks that are then stale. */
    private void settle(Collection<Trade> onTheClock) {
        Instant fresh = now.freshAt(refresh);
        if (!fresh.equals(freshAt)) {
            freshAt = fresh;
            books.values().forEach(book -> rota.touched(book.desks.values()));
        }
        for (Trade trade : onTheClock) {
            Seat seat = trade.seat;
            if (!trade.hasEnded()
                    && (seat == null || seat.desk == null || rota.stale().contains(seat.desk))) {
                unseated.add(trade);
            }
        }
        unseated.forEach(this::reseat);
        unseated.clear();
        rota.stale().forEach(desk -> retotalled.put(desk.book.key, desk.book));
    }

    private void repriced(Desk desk, boolean moved, boolean isFleeting) {
        if (moved && desk.size() > 0) {
            outbox.moved(desk, isFleeting);
        }
        repricings += desk.size();
    }

    private void reseat(Trade trade) {
        Seat old = trade.seat;
        Seat seat;
        try {
            seat = seatOf(trade);
        } catch (RuntimeException e) {
            // A defect that one trade brings out must not stop the shard, which would meet it again on every restart.
            seat = new Seat(
                    bookOf(trade.facts),
                    trade.course.paid() * trade.facts.quantity(),
                    null,
                    null,
                    "it could not be prepared for pricing: " + e);
        }
        outbox.changed(trade);
        trade.seat = seat;
        // Even in the same seat, what it shows of its state may have changed, which must not be paired with an earlier
        // market.
        if (!seat.equals(old)
                || (seat.desk != null
                        && (lagging().contains(seat.desk) || rota.stale().contains(seat.desk)))) {
            move(trade, old, seat);
        }
    }

    private void move(Trade trade, @Nullable Seat from, @Nullable Seat to) {
        if (from != null) {
            from.book.count(-1, from.cash, from.reason != null);
            retotalled.put(from.book.key, from.book);
            if (from.desk != null && (to == null || !from.desk.equals(to.desk))) {
                from.desk.put(trade, null);
                rota.touched(List.of(from.desk));
                if (from.desk.size() == 0) {
                    close(from.desk);
                }
            }
        }
        if (to != null) {
            to.book.count(1, to.cash, to.reason != null);
            retotalled.put(to.book.key, to.book);
            if (to.desk != null) {
                to.desk.put(trade, to.position);
                rota.touched(List.of(to.desk));
            }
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
        Valuer valuer = valuers.of(facts.engine(), residual);
        double work = valuer.work(claim);
        if (work > workLimit) {
            return new Seat(
                    book,
                    cash,
                    null,
                    null,
                    String.format(
                            Locale.ROOT,
                            "one valuation would take %.1e steps, and work.limit is %.1e; give it a cheaper engine or fewer legs, or raise the limit",
                            work,
                            (double) workLimit));
        }
        Position position = new Position(
                trade.order(),
                claim,
                valuer,
                held,
                Years.later(facts.touched(), course.lastDate()),
                course.lastDate().isAfter(facts.bookedAt()) ? course.lastDate() : Instant.MIN);
        return new Seat(book, cash, deskOf(book, facts.product().underlyings()), position, null);
    }

    /** It still finishes the repricings that earlier totals need. */
    private void close(Desk desk) {
        outbox.closed(desk);
        desk.book.desks.remove(nameOf(desk.symbols));
        desk.symbols.forEach(symbol -> bySymbol.computeIfPresent(
                symbol, (key, desks) -> desks.remove(desk) && desks.isEmpty() ? null : desks));
    }

    private Book bookOf(TradeFacts facts) {
        String currency = market.ticker(facts.product().underlyings().get(0)).currency();
        return bookOf(new Book.Key(facts.book(), currency));
    }

    private Book bookOf(Book.Key key) {
        return books.computeIfAbsent(key, each -> new Book(each, lastRequest == null));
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
