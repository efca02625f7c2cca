package dev.pawl.analytics.backtest;

import dev.pawl.analytics.ForwardingListener;
import dev.pawl.core.Shard;
import dev.pawl.core.TradeView;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pass of a backtest. It acts on an instant only once the next entry shows that the instant is over, and before
 * that entry is applied, so nothing that it does can depend on what comes later.
 */
public final class Run {
    static final Origin ORIGIN = new Origin.Generated("the backtest");
    private static final int EVENTS = 2_000;

    private static final int WARNINGS = 20;

    private final Backtest backtest;
    private final MoneyMarketAccount bank = new MoneyMarketAccount();
    private final TradingAccount book;
    private final List<HedgeAccount> hedgeAccounts = new ArrayList<>();
    private final @Nullable OptimalExercise holders;
    private final Set<String> unbought = new LinkedHashSet<>();
    private final Set<String> delayed = new HashSet<>();
    private final List<LifecycleEvent> events = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private Instant clock = Instant.MIN;
    private @Nullable Instant from;
    private long sequence;
    private long skipped;
    private boolean traded;
    private boolean refused;

    /** Whether an entry has been applied, and whether the backtest has reached the time to buy the book. */
    private boolean started;

    private boolean mayBuy = true;

    Run(Backtest backtest, Shard.Listener listener) {
        this.backtest = backtest;
        book = new TradingAccount(backtest.options(), bank, new ForwardingListener(listener) {
            @Override
            public void lifecycle(LifecycleEvent event) {
                if (event.type() == LifecycleEvent.Type.BOOKED) {
                    unbought.add(event.tradeId());
                } else if (started && event.type() != LifecycleEvent.Type.NOTICE && events.size() < EVENTS) {
                    events.add(event);
                }
            }

            @Override
            public void rejected(Entry entry, Rejection rejection) {
                refused = true;
                if (!entry.origin().equals(ORIGIN)) {
                    super.rejected(entry, rejection);
                }
            }
        });
        backtest.hedges()
                .forEach((name, hedge) -> hedgeAccounts.add(new HedgeAccount(
                        name, hedge.get(), backtest.cost(), backtest.options().model(), bank, this::generatedEntry)));
        holders = backtest.optimalHolders()
                ? new OptimalExercise(book.shard, event -> book.apply(generatedEntry(event)), this::pass)
                : null;
    }

    /**
     * Applies an entry from before the backtest starts. The book is bought as it stands when the first instant is over.
     */
    public void precede(Entry entry) {
        mayBuy = false;
        take(entry);
    }

    public void apply(Entry entry) {
        if (!mayBuy && started && entry.time().isAfter(clock)) {
            mayBuy = true;
        }
        started = true;
        take(entry);
    }

    private void take(Entry given) {
        Event event = given.event();
        if (!(event instanceof TradeEvent.Book) || given.time().isAfter(clock)) {
            buy();
        }
        if (given.time().isAfter(clock)) {
            endInstant(given.time());
            clock = given.time();
        }
        // The backtest adds entries of its own, so it numbers them all afresh.
        Entry entry = new Entry(++sequence, given.time(), event, given.origin());
        if (event instanceof TradeEvent tradeEvent) {
            pass(entry.time());
            applyTradeEvent(tradeEvent, entry);
            return;
        }
        refused = false;
        book.apply(entry);
        hedgeAccounts.forEach(hedgeAccount -> hedgeAccount.account.apply(entry));
        if (event instanceof Rates rates && !refused) {
            bank.onRates(rates, entry.time(), clock);
        }
    }

    /** Unwinds the hedges, or throws an {@link UnpriceableException} if the book cannot be valued. */
    public BacktestResult finish() {
        mayBuy = true;
        buy();
        if (holders != null && from != null) {
            holders.actUntil(clock.plusNanos(1));
        }
        String currency = book.currency();
        if (!unbought.isEmpty()) {
            Valuation pending =
                    book.shard.trade(unbought.iterator().next()).orElseThrow().valuation();
            throw new UnpriceableException("trade " + pending.tradeId() + " never had a price: " + pending.reason());
        }
        if (currency == null || from == null) {
            throw new InvalidInputException("", "the events book no trade, so there is nothing to hedge");
        }
        rebalance(true);
        if (skipped > 0) {
            warnings.add(skipped + " rebalancings were skipped while a trade was pending");
        }
        return new BacktestResult(
                currency,
                from,
                clock,
                hedgeAccounts.stream().map(HedgeAccount::result).toList(),
                List.copyOf(events),
                List.copyOf(warnings));
    }

    private void applyTradeEvent(TradeEvent tradeEvent, Entry entry) {
        boolean retrades = tradeEvent instanceof TradeEvent.Amend || tradeEvent instanceof TradeEvent.Cancel;
        if (retrades && book.owns(tradeEvent.tradeId())) {
            book.retrade(entry, tradeEvent.tradeId());
            traded = true;
        } else if (holders == null
                || !mayBuy
                || retrades
                || tradeEvent instanceof TradeEvent.Book
                || tradeEvent instanceof TradeEvent.Reinstate) {
            book.apply(entry);
        }
    }

    private void buy() {
        for (String id : unbought.isEmpty() || !mayBuy ? List.<String>of() : List.copyOf(unbought)) {
            if (book.buy(id)) {
                unbought.remove(id);
                from = from == null ? clock : from;
                traded = true;
                if (delayed.remove(id) && warnings.size() < WARNINGS) {
                    warnings.add("trade " + id + " had no price when it was booked, so it was bought at " + clock);
                }
            } else {
                delayed.add(id);
            }
        }
    }

    private void endInstant(Instant next) {
        if (from == null) {
            return;
        }
        if (holders != null) {
            holders.actUntil(clock.plusNanos(1));
        }
        if (traded || backtest.every().endsBetween(clock, next)) {
            rebalance(false);
        }
        if (holders != null) {
            holders.actUntil(next);
        }
    }

    private void rebalance(boolean last) {
        Entry seal = generatedEntry(Clock.at(clock));
        book.apply(seal);
        hedgeAccounts.forEach(hedgeAccount -> hedgeAccount.account.apply(seal));
        List<TradeView> trades = book.trades();
        if (!last
                && Stream.concat(
                                trades.stream(),
                                hedgeAccounts.stream().flatMap(hedgeAccount -> hedgeAccount.account.trades().stream()))
                        .anyMatch(trade -> trade.valuation().status() == Status.PENDING)) {
            skipped++;
            return;
        }
        traded = false;
        Attribution ofBook = book.explain();
        List<TradeView> live = trades.stream()
                .filter(trade -> trade.valuation().status() == Status.LIVE)
                .toList();
        Greeks.Sum greeks = new Greeks.Sum();
        live.forEach(trade -> greeks.add(
                trade.valuation().quantity(),
                Objects.requireNonNull(trade.valuation().greeks())));
        Map<String, Double> spots = new TreeMap<>();
        trades.forEach(trade -> trade.market().assets().forEach((symbol, asset) -> spots.put(symbol, asset.spot())));
        hedgeAccounts.forEach(hedgeAccount -> hedgeAccount.rebalance(live, greeks.total(), ofBook, spots, last));
    }

    private void pass(Instant time) {
        book.shard.pass(sequence, time);
        hedgeAccounts.forEach(hedgeAccount -> hedgeAccount.account.shard.pass(sequence, time));
    }

    private Entry generatedEntry(Event event) {
        return new Entry(++sequence, event.time().on(TradingCalendar.DEFAULT), event, ORIGIN);
    }
}
