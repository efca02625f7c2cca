package dev.pawl.core;

import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.core.market.TickFilter;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.CorporateAction;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rename;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.state.Print;
import java.util.Map;

/** Carries out market events: it records them, and passes on to the trades what they may change. */
final class MarketNews {
    private final MarketData market;
    private final Ledger ledger;
    private final Books books;
    private final Cursor now;
    private final Shard.Listener reports;

    long lateTicks;
    long suspectTicks;

    MarketNews(MarketData market, Ledger ledger, Books books, Cursor now, Shard.Listener reports) {
        this.market = market;
        this.ledger = ledger;
        this.books = books;
        this.now = now;
        this.reports = reports;
    }

    /** Throws an {@link InvalidInputException}, and changes nothing, if the event is impossible. */
    void apply(MarketEvent event, Entry entry) {
        if (event instanceof Tick tick) {
            tick(tick, entry);
        } else if (event instanceof Rename rename) {
            rename(rename, entry);
        } else if (event instanceof CorporateAction action) {
            adjust(action, entry);
        } else {
            market.apply(event, entry, now.horizon().clock());
            books.heard(event);
            ledger.heard(event);
            if (event instanceof Volatility vols && vols.highest() > Limits.VOL) {
                reports.noted(
                        entry,
                        "a vol of " + vols.highest() + " is taken as it stands, as " + Math.round(100 * vols.highest())
                                + "%");
            }
        }
    }

    private void tick(Tick tick, Entry entry) {
        Ticker ticker = market.ticker(market.current(tick.symbol()));
        if (!tick.hasMarket()) {
            suspect(
                    ticker,
                    entry,
                    "a quote of " + tick.bid() + " to " + tick.ask() + " is no real market, and moves nothing");
            return;
        }

        Print print = new Print(entry.time(), entry.sequence(), tick.level());
        Print held = ticker.history().unconfirmed();
        TickFilter.Verdict verdict = TickFilter.judge(ticker, print);
        if (verdict == TickFilter.Verdict.HOLD) {
            market.hold(ticker, print);
            suspect(
                    ticker,
                    entry,
                    "a price of " + print.price()
                            + " is over tenfold from the last, and counts only if the next tick confirms it");
        } else if (verdict == TickFilter.Verdict.DISCARD) {
            suspect(
                    ticker,
                    entry,
                    "a late price of " + print.price() + " is over tenfold from those around it, and moves nothing");
        } else {
            if (held != null && print.isAfter(held)) {
                market.hold(ticker, null);
                if (verdict == TickFilter.Verdict.CONFIRM) {
                    record(ticker, held);
                }
            }
            if (!record(ticker, print)) {
                lateTicks++;
                reports.lateTick(entry);
            }
        }
    }

    /** Returns whether it is the symbol's latest. */
    private boolean record(Ticker ticker, Print tick) {
        market.record(ticker, tick, now.horizon().clock());
        books.touched(ticker.symbol());
        ledger.ticked(ticker, tick);
        return tick.equals(ticker.history().last());
    }

    private void suspect(Ticker ticker, Entry entry, String why) {
        market.suspect(ticker, entry.time());
        suspectTicks++;
        reports.suspectTick(entry, why);
    }

    private void adjust(CorporateAction action, Entry entry) {
        Ticker ticker = market.ticker(market.current(action.symbol()));
        Shares before = ticker.shares();
        int place = market.adjust(ticker, action, entry, now.horizon().clock());
        if (place < 0) {
            reports.noted(
                    entry, "the same action on " + ticker.symbol() + " is already known for that date, and acts once");
            return;
        }
        books.touched(ticker.symbol());
        ledger.adjusted(ticker.symbol(), place, before);
        Print held = ticker.history().unconfirmed();
        if (held != null) {
            market.hold(ticker, null);
            if (TickFilter.judge(ticker, held) == TickFilter.Verdict.ACCEPT) {
                record(ticker, held);
            } else {
                market.hold(ticker, held);
            }
        }
    }

    private void rename(Rename rename, Entry entry) {
        String from = market.current(rename.symbol());
        String to = rename.to();
        if (market.isRepeat(rename, entry.time()) || from.equals(to)) {
            reports.noted(entry, rename.symbol() + " has already been renamed " + to);
            return;
        }
        Map<String, Shares> before =
                Map.of(from, market.ticker(from).shares(), to, market.ticker(to).shares());
        market.rename(from, to, entry.time(), now.horizon().clock());
        books.touched(from);
        books.touched(to);
        ledger.renamed(from, to, entry.time(), before);
    }
}
