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
 * Which desks reprice, and for how long. A desk whose solves outlast its turn lags: it goes on in later rounds with the
 * market that it began with, so that it finishes however fast news comes.
 */
final class Rota {
    /** Hears of each repricing that is complete. Its results are fleeting if the next round begins another. */
    interface Listener {
        void repriced(Desk desk, boolean moved, boolean isFleeting);
    }

    private final MarketData data;
    private final Function<Desk, Market> markets;
    private final boolean streams;
    private final Listener listener;

    /** Desks with news that no repricing has taken up. */
    private final Set<Desk> stale = new LinkedHashSet<>();

    /** Desks with repricings in their queues, the longest waiting first. */
    private final Set<Desk> lagging = new LinkedHashSet<>();

    /** Those that have stopped at a solve, and so need a turn on another thread. */
    private final Set<Desk> solving = new HashSet<>();

    private final Errands errands = new Errands();

    Rota(MarketData data, Function<Desk, Market> markets, boolean streams, Listener listener) {
        this.streams = streams;
        this.data = data;
        this.markets = markets;
        this.listener = listener;
    }

    void touched(Collection<Desk> desks) {
        stale.addAll(desks);
    }

    Set<Desk> stale() {
        return stale;
    }

    Set<Desk> lagging() {
        return lagging;
    }

    /** Queues a repricing of each stale desk. {@code mayLag} says whether later entries may come before it is done. */
    void request(Mark mark, int priority, boolean mayLag) {
        for (Desk desk : lagging) {
            if (!stale.contains(desk)) {
                desk.queue.add(null, priority);
            }
        }
        for (Desk desk : stale) {
            Market market = markets.apply(desk);
            desk.request(
                    mark,
                    market,
                    streams ? data.anchor(market) : null,
                    mayLag ? data.lastTicks(desk.symbols) : null,
                    priority);
            lagging.add(desk);
        }
        stale.clear();
    }

    /** Finishes every repricing, on this thread. */
    void finish() {
        for (Desk desk : lagging) {
            errands.recall(desk);
            while (!desk.queue.isEmpty()) {
                listener.repriced(
                        desk,
                        desk.finish(desk.begin().apply(() -> true).orElseThrow()) || solving.contains(desk),
                        false);
            }
        }
        lagging.clear();
        solving.clear();
    }

    /** Does what needs no solve, and then gives turns to the desks that do, those with fresh news first. */
    void round(Patience patience) {
        List<Desk> waiting = lagging.stream().filter(solving::contains).toList();
        for (Desk desk : List.copyOf(lagging)) {
            if (!solving.contains(desk) && !catchUp(desk) && !patience.isSpent() && errands.hasRoomFor(desk)) {
                solve(desk, patience, false);
            }
        }
        boolean isFirst = true;
        for (Desk desk : waiting) {
            if (errands.isBusyWith(desk)) {
                desk.queue.cancelWithdrawn(trade -> desk.pricer.cancel(trade.order()));
            }
            // The first always has a turn, or a stream of news could starve them all.
            if ((isFirst || !patience.isSpent()) && errands.hasRoomFor(desk)) {
                solve(desk, patience, true);
                isFirst = false;
            }
        }
    }

    /** Most repricings need no solve, and are not worth handing to another thread. Returns whether none is left. */
    private boolean catchUp(Desk desk) {
        while (!desk.queue.isEmpty()) {
            Exposure sum = desk.begin().apply(() -> false).orElse(null);
            if (sum == null) {
                solving.add(desk);
                return false;
            }
            listener.repriced(desk, desk.finish(sum), false);
        }
        lagging.remove(desk);
        return true;
    }

    /** A desk that finishes a repricing here begins no other in this round, so that its valuations can be read. */
    private void solve(Desk desk, Patience patience, boolean hasWaited) {
        Exposure sum = errands.advance(desk, patience);
        lagging.remove(desk);
        if (sum != null) {
            solving.remove(desk);
            // While it waited, it lost its place among those that are owed valuations.
            listener.repriced(desk, desk.finish(sum) || hasWaited, !desk.queue.isEmpty());
        }
        if (!desk.queue.isEmpty()) {
            lagging.add(desk);
        }
    }
}
