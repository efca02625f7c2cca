package dev.pawl.core;

import dev.pawl.core.market.MarketData;
import dev.pawl.pricing.live.Exposure;
import dev.pawl.pricing.model.Market;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
    private final boolean streams;
    private final Listener listener;

    /** Desks with news that no repricing has taken up. */
    private final Set<Desk> stale = new LinkedHashSet<>();

    /** Desks in the middle of a repricing, the longest waiting first. */
    private final Set<Desk> working = new LinkedHashSet<>();

    /** Those, and the ones that have finished since and are stale again. */
    private final Set<Desk> lagging = new HashSet<>();

    /** Desks that must finish in the next round, however long that takes. */
    private final Set<Desk> urgent = new HashSet<>();

    private final Errands errands = new Errands();
    private Mark lastRound;
    private boolean hasBegun;

    Rota(Cursor now, MarketData data, Function<Desk, Market> markets, boolean streams, Listener listener) {
        this.streams = streams;
        this.now = now;
        this.data = data;
        this.markets = markets;
        this.listener = listener;
        lastRound = now.mark();
    }

    void touched(Collection<Desk> desks) {
        stale.addAll(desks);
    }

    void hurry(Desk desk) {
        stale.add(desk);
        urgent.add(desk);
    }

    void closed(Desk desk) {
        List.of(stale, working, lagging, urgent).forEach(desks -> desks.remove(desk));
        errands.abandon(desk);
    }

    boolean isStale(Desk desk) {
        return stale.contains(desk);
    }

    Set<Desk> lagging() {
        return lagging;
    }

    /** Reprices the stale desks and then the unfinished ones. With endless patience, none is left lagging. */
    void round(Patience allowed) {
        // A restored shard has no old exposures to stand in for the new.
        Patience patience = hasBegun ? allowed : Patience.ENDLESS;
        hasBegun = true;
        List<Desk> waiting = List.copyOf(working);
        stale.removeIf(desk -> begin(desk, urgent.contains(desk) ? Patience.ENDLESS : patience));
        boolean isFirst = true;
        for (Desk desk : waiting) {
            // The first always has a turn, or a stream of news could starve them all.
            boolean isDue = patience.isEndless() || ((isFirst || !patience.isSpent()) && errands.hasRoomFor(desk));
            if (isDue && working.remove(desk)) {
                resume(desk, patience);
                isFirst = false;
            }
        }
        urgent.clear();
        lastRound = now.mark();
    }

    /** Returns whether it took up the desk's news. */
    private boolean begin(Desk desk, Patience patience) {
        if (working.contains(desk)) {
            if (!patience.isEndless()) {
                return false;
            }
            errands.recall(desk);
        }
        Market market = markets.apply(desk);
        boolean moved = desk.wouldMove(market);
        desk.begin(market, streams ? data.anchor(market) : null);
        // Most repricings need no solve, and are not worth handing to another thread.
        Exposure sum = desk.repricing().apply(patience::isEndless).orElse(null);
        if (sum == null && !patience.isSpent() && errands.hasRoomFor(desk)) {
            sum = errands.advance(desk, patience);
        }
        if (sum != null) {
            desk.finish(sum);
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

    private void resume(Desk desk, Patience patience) {
        Exposure sum = errands.advance(desk, patience);
        if (sum == null) {
            working.add(desk);
            return;
        }
        desk.finish(sum);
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
