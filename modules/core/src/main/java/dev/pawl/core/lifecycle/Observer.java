package dev.pawl.core.lifecycle;

import dev.pawl.core.market.History;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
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
    private final Map<Key, TradeFacts.Mark> remembered = new HashMap<>();
    private final Map<Key, TradeFacts.Mark> marks = new LinkedHashMap<>();

    private record Key(String symbol, Instant at) {}

    Observer(TradeFacts trade, MarketData market) {
        this.trade = trade;
        this.market = market;
        trade.memory().marks().forEach(mark -> remembered.put(new Key(mark.symbol(), mark.at()), mark));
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
        } else if (!ticker.isClose(at)) {
            ticker.history()
                    .lastTickAt(at)
                    .ifPresent(last -> marks.put(key, new TradeFacts.Mark(symbol, at, last.print())));
        }
    }

    /** The official fixing at a close, else the last tick; between closes, the day's fixing only if no tick will do. */
    double observe(Ticker ticker, Instant at) {
        LocalDate date = ticker.calendar().dateOf(at);
        Print fixing = ticker.history().fixing(date);
        Double level = fixing != null && ticker.isClose(at) ? null : lastTick(ticker, at);
        if (level != null) {
            return level;
        }
        if (fixing != null) {
            return ticker.shares().price(fixing, basis(ticker));
        }
        throw new Stall("no price for " + ticker.symbol() + " on " + date + ": there is no fixing, and "
                + (lastKnown(ticker, at).isPresent()
                        ? "no usable tick in the four days up to " + at
                        : "the last tick before " + at + " was not kept"));
    }

    /** What the last tick stood for at a time, unless it is missing or stale. */
    @Nullable
    Double lastTick(Ticker ticker, Instant at) {
        Print tick = lastKnown(ticker, at).map(History.LastTick::print).orElse(null);
        Double level = tick == null || tick.time().plus(Ticker.STALE).isBefore(at) ? null : standing(ticker, at);
        // Dividends can take the last price down to nothing, which is no price to observe.
        return level == null || level > 0 ? level : null;
    }

    /** What the last tick stood for at a time, however old it was. */
    @Nullable
    Double standing(Ticker ticker, Instant at) {
        return lastKnown(ticker, at)
                .map(History.LastTick::print)
                .map(tick -> ticker.standing(tick, at, basis(ticker)))
                .orElse(null);
    }

    List<TradeFacts.Mark> marks() {
        return List.copyOf(marks.values());
    }

    private Optional<History.LastTick> lastKnown(Ticker ticker, Instant at) {
        TradeFacts.Mark mark = marks.get(new Key(ticker.symbol(), at));
        return mark != null
                ? Optional.of(new History.LastTick(mark.print()))
                : ticker.history().lastTickAt(at);
    }
}
