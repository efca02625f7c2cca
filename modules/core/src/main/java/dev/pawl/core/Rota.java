package dev.pawl.core;

import dev.pawl.core.market.MarketData;
import dev.pawl.pricing.model.Market;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Which desks reprice, and for how long. A desk whose solves outlast its turn lags: its old exposure stands in its book,
 * and it goes on in later rounds with the market that it began with, so that it finishes however fast news comes.
 */
final class Rota {
    /** Hears of each repricing that is complete. */
    interface Listener {
        void repriced(Desk desk, boolean moved);
    }

    private final Cursor now;
    private final MarketData data;
    private final Function<Desk, Market> markets;
    private final Listener listener;

    /** Desks with news that no repricing has taken up. */
    private final Set<Desk> stale = new LinkedHashSet<>();

    /** Desks in the middle of a repricing, the longest waiting first. */
    private final Set<Desk> working = new LinkedHashSet<>();

    /** Those, and the ones that have finished since and are stale again. */
    private final Set<Desk> lagging = new HashSet<>();

    /** Desks whose trades have changed. An old exposure could count a trade that has also paid out, so they never lag. */
    private final Set<Desk> urgent = new HashSet<>();

    private Mark lastRound;

    Rota(Cursor now, MarketData data, Function<Desk, Market> markets, Listener listener) {
        this.now = now;
        this.data = data;
        this.markets = markets;
        this.listener = listener;
        lastRound = now.mark();
    }

    void marketMoved(Collection<Desk> desks) {
        stale.addAll(desks);
    }

    void tradesChanged(Desk desk) {
        stale.add(desk);
        urgent.add(desk);
    }

    void closed(Desk desk) {
        List.of(stale, working, lagging, urgent).forEach(desks -> desks.remove(desk));
    }

    boolean isStale(Desk desk) {
        return stale.contains(desk);
    }

    Set<Desk> lagging() {
        return lagging;
    }

    /** Reprices the stale desks and then the unfinished ones. With endless patience, none is left lagging. */
    void round(Patience patience) {
        List<Desk> waiting = List.copyOf(working);
        stale.removeIf(desk -> begin(desk, urgent.contains(desk) ? Patience.ENDLESS : patience));
        boolean isFirst = true;
        for (Desk desk : waiting) {
            // The first always has a turn, or a stream of news could starve them all.
            if ((isFirst || !patience.isSpent()) && working.remove(desk)) {
                resume(desk, patience.turn());
                isFirst = false;
            }
        }
        urgent.clear();
        lastRound = now.mark();
    }

    /** Returns whether it took up the desk's news. */
    private boolean begin(Desk desk, Patience patience) {
        if (!patience.isEndless() && working.contains(desk)) {
            return false;
        }
        Market market = markets.apply(desk);
        boolean moved = desk.wouldMove(market);
        if (desk.reprice(market, patience.isSpent() ? () -> false : patience.turn())) {
            working.remove(desk);
            catchUp(desk);
            listener.repriced(desk, moved);
        } else {
            Desk.Lag earlier = desk.lag;
            desk.lag = new Desk.Lag(
                    earlier == null ? lastRound : earlier.reflected(), now.mark(), data.lastTicks(desk.symbols));
            working.add(desk);
            lagging.add(desk);
        }
        return true;
    }

    private void resume(Desk desk, BooleanSupplier maySolve) {
        if (!desk.reprice(desk.market(), maySolve)) {
            working.add(desk);
            return;
        }
        Desk.Lag lag = desk.lag;
        if (lag != null && stale.contains(desk)) {
            desk.lag = new Desk.Lag(lag.target(), lag.target(), lag.ticks());
        } else {
            catchUp(desk);
        }
        listener.repriced(desk, true);
    }

    private void catchUp(Desk desk) {
        desk.lag = null;
        lagging.remove(desk);
    }
}
