package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import java.time.Instant;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one leg's recent {@link TaylorProxy}s, and picks or builds the one for each tick. It prefers a proxy expanded
 * around the anchor market, and if that is too far away builds one for the present market alone. Not thread-safe.
 */
public final class TaylorCache extends ExpansionCache {
    /** After a date, each claim delays its costlier anchored proxy by up to this many seconds, to spread the load. */
    private static final double MAX_DELAY = 240;

    /** This claim's share of {@link #MAX_DELAY}, from 0 to 1: pseudo-random, but fixed by its terms. */
    private final double delayShare;

    /**
     * Most recently used first. More than one is kept, so that spots that sit on an edge do not solve at every tick.
     */
    private final TaylorCellSearch.@Nullable Found[] anchored;

    private final TaylorCellSearch.@Nullable Found[] present;

    public TaylorCache(ContingentClaim claim, Valuer valuer, Instant observedAt) {
        super(claim, valuer, observedAt);
        anchored = new TaylorCellSearch.Found[Math.min(2 * logSpots.length, 6)];
        present = new TaylorCellSearch.Found[anchored.length];
        delayShare = new SplittableRandom(31 * claim.horizon().getEpochSecond() + Objects.hashCode(claim.volStrike(0)))
                .nextDouble();
    }

    @Override
    Outcome find(AnchoredMarket market, BooleanSupplier maySolve) {
        dropStale(anchored, market.anchor);
        dropStale(present, market.current);
        double lastDate = Math.max(observedAt.getEpochSecond(), market.anchor.since.getEpochSecond());
        double anchorFrom = lastDate + delayShare * MAX_DELAY;
        range.reset(TaylorProxy.measuredAt(seconds), TaylorProxy.measuredAt(seconds) + TaylorProxy.REMEASURE_SECONDS);
        range.restrictTimes(
                seconds < anchorFrom ? range.from : anchorFrom, seconds < anchorFrom ? anchorFrom : range.until);
        boolean usesAnchor = seconds >= anchorFrom && !CellSampler.readsSmile(claim, market.market);
        Outcome outcome = usesAnchor ? read(anchored, market.anchor, true, market, maySolve) : Outcome.PRICE_AFRESH;
        return outcome == Outcome.PRICE_AFRESH ? read(present, market.current, false, market, maySolve) : outcome;
    }

    /** Drops the cells of other market periods, and with them the surfaces that they hold. */
    private static void dropStale(TaylorCellSearch.@Nullable Found[] cells, MarketPeriod period) {
        for (int i = 0; i < cells.length; i++) {
            TaylorCellSearch.Found each = cells[i];
            cells[i] = each != null && each.period() == period ? each : null;
        }
    }

    private Outcome read(
            TaylorCellSearch.@Nullable Found[] cells,
            MarketPeriod period,
            boolean followsMarket,
            AnchoredMarket market,
            BooleanSupplier maySolve) {
        TaylorCellSearch.Found found = null;
        int at = 0;
        for (; found == null && at < cells.length; at++) {
            TaylorCellSearch.Found each = cells[at];
            if (each != null && each.cell().contains(seconds, logSpots)) {
                found = each;
            }
        }
        if (found == null) {
            if (!maySolve.getAsBoolean()) {
                return Outcome.INTERRUPTED;
            }
            found = ProxyExchange.find(claim, valuer, period, followsMarket, seconds, logSpots);
        }
        System.arraycopy(cells, 0, cells, 1, at - 1);
        cells[0] = found;
        TaylorProxy proxy = found.proxy();
        found.cell().restrict(range);
        if (proxy == null || found.cell().isOnOrigin(logSpots) || !proxy.moveTo(market)) {
            return Outcome.PRICE_AFRESH;
        }
        ready = proxy;
        return Outcome.READY;
    }
}
