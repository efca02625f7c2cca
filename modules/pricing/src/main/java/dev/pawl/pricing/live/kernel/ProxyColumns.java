package dev.pawl.pricing.live.kernel;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.live.position.PositionLeg;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.UnderlyingSnapshot;
import dev.pawl.pricing.live.proxy.chebyshev.CachePolicy;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevProxy;
import dev.pawl.pricing.live.proxy.chebyshev.ScaledProxy;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.live.proxy.taylor.Expansion;
import dev.pawl.pricing.live.proxy.taylor.ExpansionCache;
import dev.pawl.pricing.live.proxy.taylor.ProxyRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The legs on one underlying that the European kernel does not price, in position order. Each leg's proxy bounds and
 * scaling are copied into primitive arrays, so that a tick on a large book reads memory in sequence. A row with no
 * proxy, or outside its proxy's bounds, is handed back to its {@link PositionLeg}.
 */
public final class ProxyColumns {
    private static final int LOG_ORIGIN = 0;
    private static final int LOW = 1;
    private static final int HIGH = 2;
    private static final int FROM = 3;
    private static final int UNTIL = 4;
    private static final int MIDDLE = 5;
    private static final int PER_HALF_WIDTH = 6;
    private static final int START = 7;
    private static final int PER_SECOND = 8;
    private static final int UNITS = 9;
    private static final int PER_SPOT = 10;
    private static final int STRIDE = 11;

    private final List<PositionLeg> legs = new ArrayList<>();
    private double[] rowData = {};
    private double[] @Nullable [] coefficients = {};

    /** The market period that all the copied proxies belong to. */
    private @Nullable MarketPeriod period;

    // The present and anchor periods that all the copied Taylor proxies were updated for.
    private @Nullable MarketPeriod current;
    private @Nullable MarketPeriod anchor;

    public void clear() {
        legs.clear();
        Arrays.fill(coefficients, null);
    }

    public void add(PositionLeg leg) {
        if (legs.size() == coefficients.length) {
            coefficients = Arrays.copyOf(coefficients, legs.size() + legs.size() / 4 + 1);
            rowData = Arrays.copyOf(rowData, coefficients.length * STRIDE);
        }
        legs.add(leg);
    }

    public int pricedDirectly() {
        return (int) legs.stream().filter(PositionLeg::isDirect).count();
    }

    /**
     * Runs the solves that this snapshot needs, and adds the positions with no price to {@code unpriced}. Returns false
     * if {@code maySolve} stopped it.
     */
    public boolean prepare(
            UnderlyingSnapshot snapshot, SolveCache solves, Set<Long> unpriced, BooleanSupplier maySolve) {
        AnchoredMarket anchored =
                snapshot.period != null && snapshot.period.isSurface && !legs.isEmpty() ? snapshot.anchored() : null;
        MarketPeriod nextCurrent = anchored == null ? null : anchored.current;
        MarketPeriod nextAnchor = anchored == null ? null : anchored.anchor;
        if (period != snapshot.period
                || current != nextCurrent
                || anchor != nextAnchor
                || !(snapshot.quoteAge > CachePolicy.LONGEST_MIN_QUOTE_AGE)) {
            Arrays.fill(coefficients, null);
            period = snapshot.period;
            current = nextCurrent;
            anchor = nextAnchor;
        }
        for (int row = 0; row < legs.size(); row++) {
            if (coefficients[row] == null || !contains(row * STRIDE, snapshot)) {
                PositionLeg leg = legs.get(row);
                if (!leg.prepare(snapshot, solves, maySolve)) {
                    return false;
                }
                if (!leg.hasPrice()) {
                    unpriced.add(leg.position.order());
                }
                copy(row, leg, snapshot);
            }
        }
        return true;
    }

    /** Prices and adds the legs of positions that have a price. */
    public void addTo(GreeksAccumulator sum, UnderlyingSnapshot snapshot, Set<Long> unpriced) {
        boolean allPriced = unpriced.isEmpty();
        for (int row = 0, at = 0; row < legs.size(); row++, at += STRIDE) {
            if (!allPriced && unpriced.contains(legs.get(row).position.order())) {
                continue;
            }
            double[] proxy = coefficients[row];
            if (proxy == null) {
                legs.get(row).addTo(sum, snapshot);
            } else {
                double u = (snapshot.spot - rowData[at + MIDDLE]) * rowData[at + PER_HALF_WIDTH];
                double w = (snapshot.seconds - rowData[at + START]) * rowData[at + PER_SECOND];
                ChebyshevProxy.addTo(sum, proxy, u, w, rowData[at + UNITS], rowData[at + PER_SPOT]);
            }
        }
    }

    private boolean contains(int at, UnderlyingSnapshot snapshot) {
        double x = snapshot.logSpot - rowData[at + LOG_ORIGIN];
        return x >= rowData[at + LOW]
                && x < rowData[at + HIGH]
                && snapshot.seconds >= rowData[at + FROM]
                && snapshot.seconds < rowData[at + UNTIL];
    }

    private void copy(int row, PositionLeg leg, UnderlyingSnapshot snapshot) {
        ExpansionCache taylor = leg.steadyTaylorIn(snapshot);
        if (taylor != null) {
            copy(row, leg, taylor.proxy(), taylor.range);
            return;
        }
        ScaledProxy scaled = leg.chebyshevIn(snapshot);
        ChebyshevProxy proxy = scaled == null ? null : scaled.proxy;
        if (scaled == null || proxy == null) {
            coefficients[row] = null;
            return;
        }
        coefficients[row] = proxy.coefficients;
        int at = row * STRIDE;
        rowData[at + LOG_ORIGIN] = scaled.logOrigin;
        rowData[at + LOW] = scaled.hasEdge && scaled.low == 0 ? Double.MIN_VALUE : scaled.low;
        rowData[at + HIGH] = scaled.high;
        rowData[at + FROM] = Math.max(scaled.from, leg.notBefore);
        rowData[at + UNTIL] = scaled.until;
        rowData[at + MIDDLE] = scaled.middle;
        rowData[at + PER_HALF_WIDTH] = scaled.perHalfWidth;
        rowData[at + START] = scaled.start;
        rowData[at + PER_SECOND] = scaled.perSecond;
        rowData[at + UNITS] = leg.totalUnits * scaled.valueUnit;
        rowData[at + PER_SPOT] = scaled.perSpot;
    }

    private void copy(int row, PositionLeg leg, Expansion proxy, ProxyRange range) {
        coefficients[row] = proxy.coefficients();
        int at = row * STRIDE;
        rowData[at + LOG_ORIGIN] = range.logOrigin;
        rowData[at + LOW] = range.low;
        rowData[at + HIGH] = range.high;
        rowData[at + FROM] = Math.max(range.from, leg.notBefore);
        rowData[at + UNTIL] = range.until;
        rowData[at + MIDDLE] = proxy.centre();
        rowData[at + PER_HALF_WIDTH] = 1 / proxy.halfWidth();
        rowData[at + START] = proxy.startSeconds();
        rowData[at + PER_SECOND] = 1 / Years.SECONDS;
        rowData[at + UNITS] = leg.totalUnits;
        rowData[at + PER_SPOT] = 1;
    }
}
