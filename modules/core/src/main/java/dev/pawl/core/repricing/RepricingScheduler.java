package dev.pawl.core.repricing;

import dev.pawl.core.lifecycle.JournalPosition;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.TradeMarket;
import dev.pawl.pricing.live.Exposure;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Shares each round's time budget among repricing groups. A group whose solves outlast its time slice lags: it resumes
 * in later rounds on the same market snapshot, so it finishes even if market events never pause.
 */
final class RepricingScheduler {
    /** Is told of each finished repricing. Its results are urgent if the next round begins another for that group. */
    interface Listener {
        void repriced(RepricingGroup group, boolean moved, boolean isUrgent);
    }

    private final MarketData data;
    private final Function<RepricingGroup, TradeMarket> markets;
    private final boolean streams;
    private final Listener listener;

    /** Groups whose trades or market have changed since their last repricing was queued. */
    private final Set<RepricingGroup> stale = new LinkedHashSet<>();

    /** Groups with repricings in their queues, the longest waiting first. */
    private final Set<RepricingGroup> lagging = new LinkedHashSet<>();

    /** Groups that have stopped at a solve, and so need a time slice on another thread. */
    private final Set<RepricingGroup> solving = new HashSet<>();

    private final BackgroundRepricer background = new BackgroundRepricer();

    RepricingScheduler(
            MarketData data, Function<RepricingGroup, TradeMarket> markets, boolean streams, Listener listener) {
        this.streams = streams;
        this.data = data;
        this.markets = markets;
        this.listener = listener;
    }

    void markStale(Collection<RepricingGroup> groups) {
        stale.addAll(groups);
    }

    Set<RepricingGroup> stale() {
        return stale;
    }

    Set<RepricingGroup> lagging() {
        return lagging;
    }

    /** Queues a repricing of each stale group. {@code mayLag} says whether later entries may come before it is done. */
    void request(JournalPosition entry, int priority, boolean mayLag) {
        for (RepricingGroup group : lagging) {
            if (!stale.contains(group)) {
                group.queue.add(null, priority);
            }
        }
        for (RepricingGroup group : stale) {
            TradeMarket market = markets.apply(group);
            group.request(
                    entry,
                    market,
                    streams ? market.anchor(data) : null,
                    mayLag ? data.lastTicks(group.symbols) : null,
                    priority);
            lagging.add(group);
        }
        stale.clear();
    }

    /** Finishes every repricing, on this thread. */
    void finish() {
        for (RepricingGroup group : lagging) {
            background.await(group);
            while (!group.queue.isEmpty()) {
                listener.repriced(
                        group,
                        group.finish(group.begin().apply(() -> true).orElseThrow()) || solving.contains(group),
                        false);
            }
        }
        lagging.clear();
        solving.clear();
    }

    /** Reprices what needs no solve, then gives time slices to the groups that need one, newly queued groups first. */
    void round(RepricingBudget timeBudget) {
        List<RepricingGroup> waiting =
                lagging.stream().filter(solving::contains).toList();
        for (RepricingGroup group : List.copyOf(lagging)) {
            if (!solving.contains(group)
                    && !repriceWithoutSolving(group)
                    && !timeBudget.isSpent()
                    && background.hasRoomFor(group)) {
                solve(group, timeBudget, false);
            }
        }
        boolean isFirst = true;
        for (RepricingGroup group : waiting) {
            if (background.isBusyWith(group)) {
                group.queue.cancelWithdrawn(trade -> group.pricer.cancel(trade.order()));
            }
            // The first always gets a time slice, or a stream of market events could starve all the waiting groups.
            if ((isFirst || !timeBudget.isSpent()) && background.hasRoomFor(group)) {
                solve(group, timeBudget, true);
                isFirst = false;
            }
        }
    }

    /** Most repricings need no solve, and are not worth handing to another thread. Returns whether none is left. */
    private boolean repriceWithoutSolving(RepricingGroup group) {
        while (!group.queue.isEmpty()) {
            Exposure sum = group.begin().apply(() -> false).orElse(null);
            if (sum == null) {
                solving.add(group);
                return false;
            }
            listener.repriced(group, group.finish(sum), false);
        }
        lagging.remove(group);
        return true;
    }

    /** A group that finishes a repricing here begins no other in this round, so that its valuations can be read. */
    private void solve(RepricingGroup group, RepricingBudget timeBudget, boolean hasWaited) {
        Exposure sum = background.advance(group, timeBudget);
        lagging.remove(group);
        if (sum != null) {
            solving.remove(group);
            // While it waited, it lost its place in the valuation queue.
            listener.repriced(group, group.finish(sum) || hasWaited, !group.queue.isEmpty());
        }
        if (!group.queue.isEmpty()) {
            lagging.add(group);
        }
    }
}
