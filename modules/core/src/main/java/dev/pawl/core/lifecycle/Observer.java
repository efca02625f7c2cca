package dev.pawl.core.lifecycle;

import dev.pawl.core.market.History;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.Limits;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the market's past for one telling of one trade, in the shares of its terms, and keeps what history will not. */
final class Observer {
    private final TradeFacts trade;
    private final MarketData market;
    private final boolean asFirstRelease;
    private final Map<Key, TradeFacts.Mark> remembered = new HashMap<>();
    private final Map<Key, TradeFacts.Mark> marks = new LinkedHashMap<>();

    private long bytes;
    private boolean isFull;

    private record Key(String symbol, Instant at) {}

    Observer(TradeFacts trade, MarketData market, boolean asFirstRelease) {
        this.trade = trade;
        this.market = market;
        this.asFirstRelease = asFirstRelease;
        for (TradeFacts.Mark mark : trade.memory().marks()) {
            remembered.put(new Key(mark.symbol(), mark.at()), mark);
            bytes += bytesOf(mark.symbol());
        }
    }

    int basis(Ticker ticker) {
        return trade.splits().getOrDefault(ticker.symbol(), 0);
    }

    /** Notes the last tick at a time that has fallen due, before later ticks hide it. Closes are kept anyway. */
    void capture(String symbol, Instant at) {
        Ticker ticker = market.ticker(symbol);
        Key key = new Key(symbol, at);
        TradeFacts.Mark old = remembered.get(key);
        if (old != null) {
            marks.put(key, old);
        } else if (!ticker.isClose(at) && !marks.containsKey(key)) {
            History.LastTick last = ticker.history().lastTickAt(at).orElse(null);
            if (last != null && bytes + bytesOf(symbol) > Limits.TRADE_TICK_BYTES) {
                isFull = true;
            } else if (last != null) {
                marks.put(key, new TradeFacts.Mark(symbol, at, last.print()));
                bytes += bytesOf(symbol);
            }
        }
    }

    /** Whether there was a tick that it had no room to keep. */
    boolean isFull() {
        return isFull;
    }

    /** The official fixing at a close, else the last tick; between closes, the day's fixing only if no tick will do. */
    double observe(Ticker ticker, Shares shares, Instant at) {
        Instant close = closeFor(ticker, at);
        Double level = level(ticker, shares, close);
        level = level != null || close.equals(at) ? level : level(ticker, shares, at);
        if (level == null) {
            throw missing(ticker, at, "fixing");
        }
        return level;
    }

    /** The official open, else the last tick. On a holiday it is the last business day's open, or failing that its close. */
    double observeOpen(Ticker ticker, Shares shares, Instant at) {
        TradingCalendar calendar = ticker.calendar();
        LocalDate date = calendar.sessionOf(at);
        Print own = ticker.history().fixing(date, OfficialPrice.OPEN);
        Print open = own != null ? own : ticker.history().fixing(calendar.rollBack(date), OfficialPrice.OPEN);
        if (open != null) {
            return shares.price(open, basis(ticker));
        }
        if (!calendar.isBusinessDay(date)) {
            return observe(ticker, shares, calendar.closeOn(calendar.rollBack(date)));
        }
        Double level = lastTick(ticker, shares, at);
        if (level == null) {
            throw missing(ticker, at, "opening fixing");
        }
        return level;
    }

    /** The close that stands for a time. On a day off it is the last business day's, and otherwise the time itself. */
    Instant closeFor(Ticker ticker, Instant at) {
        Instant last = lastCloseBefore(ticker, at);
        if (last == null) {
            return at;
        }
        // A symbol with no trading hours may well trade on a weekend that nobody has described.
        LocalDate closed = ticker.calendar().dateOf(last);
        boolean hasTraded = !isShut(ticker, at)
                && lastKnown(ticker, at)
                        .map(History.LastTick::print)
                        .filter(tick -> ticker.calendar().dateOf(tick.time()).isAfter(closed))
                        .isPresent();
        return hasTraded ? at : last;
    }

    /** As {@link #closeFor}, but the time itself unless it is certain that nothing will trade in between. */
    Instant fixedAt(Ticker ticker, Instant at) {
        return isShut(ticker, at) ? closeFor(ticker, at) : at;
    }

    /** As {@link #observe} at that very time, but absent if there is no price. */
    @Nullable
    Double level(Ticker ticker, Shares shares, Instant at) {
        Print fixing = ticker.history().fixing(ticker.calendar().dateOf(at));
        Double level = fixing != null && ticker.isClose(at) ? null : lastTick(ticker, shares, at);
        return level != null || fixing == null ? level : Double.valueOf(shares.price(fixing, basis(ticker)));
    }

    /** What the last tick stood for at a time, unless it is missing or stale. */
    @Nullable
    Double lastTick(Ticker ticker, Shares shares, Instant at) {
        Print tick = lastKnown(ticker, at).map(History.LastTick::print).orElse(null);
        Double level =
                tick == null || tick.time().plus(Limits.STALE).isBefore(at) ? null : standing(ticker, shares, at);
        // Dividends can take the last price down to nothing, which is no price to observe.
        return level == null || level > 0 ? level : null;
    }

    /** What the last tick stood for at a time, however old it was. */
    @Nullable
    Double standing(Ticker ticker, Shares shares, Instant at) {
        return lastKnown(ticker, at)
                .map(History.LastTick::print)
                .map(tick -> ticker.standing(tick, at, shares, basis(ticker)))
                .orElse(null);
    }

    List<TradeFacts.Mark> marks() {
        return List.copyOf(marks.values());
    }

    /** Absent unless the time is the close of a day off that has no fixing of its own. */
    private @Nullable Instant lastCloseBefore(Ticker ticker, Instant at) {
        TradingCalendar calendar = ticker.calendar();
        LocalDate date = calendar.dateOf(at);
        return asFirstRelease
                        || calendar.isBusinessDay(date)
                        || !ticker.isClose(at)
                        || ticker.history().fixing(date) != null
                ? null
                : calendar.closeOn(calendar.rollBack(date));
    }

    private static boolean isShut(Ticker ticker, Instant at) {
        return ticker.calendar().open() != null
                || ticker.calendar().holidays().contains(ticker.calendar().dateOf(at));
    }

    private Stall missing(Ticker ticker, Instant at, String fixing) {
        return new Stall("no price for " + ticker.symbol() + " on "
                + ticker.calendar().dateOf(at) + ": there is no " + fixing + ", and "
                + (lastKnown(ticker, at).isPresent()
                        ? "no usable tick in the four days up to " + at
                        : "the last tick before " + at + " was not kept"));
    }

    private Optional<History.LastTick> lastKnown(Ticker ticker, Instant at) {
        TradeFacts.Mark mark = marks.get(new Key(ticker.symbol(), at));
        return mark != null
                ? Optional.of(new History.LastTick(mark.print()))
                : isFull && !ticker.isClose(at)
                        ? Optional.empty()
                        : ticker.history().lastTickAt(at);
    }

    /** As stored, at most. */
    private static int bytesOf(String symbol) {
        return symbol.getBytes(StandardCharsets.UTF_8).length + 40;
    }
}
