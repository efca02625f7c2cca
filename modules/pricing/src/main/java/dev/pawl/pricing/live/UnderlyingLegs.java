package dev.pawl.pricing.live;

import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.live.kernel.EuropeanLegs;
import dev.pawl.pricing.live.kernel.ProxyColumns;
import dev.pawl.pricing.live.position.PositionLeg;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.UnderlyingSnapshot;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A portfolio's legs on one underlying, in position order, divided between the European kernel and the other paths. */
final class UnderlyingLegs {
    private final String symbol;
    private final List<String> symbols;
    private final SolveCache solves;
    private final List<PositionLeg> legs = new ArrayList<>();

    /** How many of the legs have been assigned to {@link #europeans} or {@link #others}. */
    private int assigned;

    private @Nullable UnderlyingSnapshot snapshot;
    private @Nullable EuropeanLegs europeans;

    /** The legs that the European kernel does not price. */
    private final ProxyColumns others = new ProxyColumns();

    /** The positions that the kernel's sum leaves out. */
    private Set<Long> leftOut = Set.of();

    UnderlyingLegs(String symbol, SolveCache solves) {
        this.symbol = symbol;
        symbols = List.of(symbol);
        this.solves = solves;
    }

    void clear() {
        legs.clear();
        assigned = 0;
    }

    /** Legs must be added in position order. */
    void add(PositionLeg leg) {
        legs.add(leg);
    }

    boolean isEmpty() {
        return legs.isEmpty();
    }

    /**
     * Runs the solves that this market needs, and adds the positions with no price to {@code unpriced}. Returns false
     * if {@code maySolve} stopped it.
     */
    boolean prepare(
            Market market, Supplier<@Nullable AnchoredMarket> anchored, Set<Long> unpriced, BooleanSupplier maySolve) {
        UnderlyingSnapshot next = new UnderlyingSnapshot(
                market, symbol, MarketPeriod.of(market, symbols, snapshot == null ? null : snapshot.period), anchored);
        snapshot = next;
        assignLegs(next);
        return others.prepare(next, solves, unpriced, maySolve);
    }

    /** Prices and sums the legs of the positions that have a price. Absent if there are none. */
    @Nullable
    PriceAndGreeks sum(Set<Long> unpriced) {
        UnderlyingSnapshot now = Objects.requireNonNull(snapshot);
        GreeksAccumulator sum = new GreeksAccumulator();
        if (europeans != null && europeans.size() > 0) {
            if (!unpriced.isEmpty() || !leftOut.isEmpty()) {
                europeans.leaveOut(unpriced);
                leftOut = unpriced;
            }
            sum.add(1, europeans.reprice(now));
        }
        others.addTo(sum, now, unpriced);
        return unpriced.isEmpty() || legs.stream().anyMatch(leg -> !unpriced.contains(leg.position.order()))
                ? sum.total()
                : null;
    }

    int pricedDirectly() {
        return others.pricedDirectly();
    }

    Result result(PositionLeg leg) {
        return leg.row >= 0
                ? Objects.requireNonNull(europeans).result(leg, symbol)
                : leg.result(Objects.requireNonNull(snapshot), symbol);
    }

    private void assignLegs(UnderlyingSnapshot now) {
        if (assigned == 0 || (europeans == null ? now.period != null : !europeans.isValidFor(now))) {
            resetColumns(now, 0);
        }
        while (assigned < legs.size()) {
            PositionLeg leg = legs.get(assigned++);
            leg.row = -1;
            if (europeans != null && europeans.isFull() && leg.claim instanceof European) {
                resetColumns(now, europeans.size() / 2);
            } else if (europeans == null || !europeans.tryAdd(leg, now)) {
                others.add(leg);
            }
        }
    }

    private void resetColumns(UnderlyingSnapshot now, int spareRows) {
        int rows =
                (int) legs.stream().filter(leg -> leg.claim instanceof European).count() + spareRows;
        europeans = now.period == null ? null : new EuropeanLegs(rows, now, now.period, symbol, europeans);
        others.clear();
        leftOut = Set.of();
        assigned = 0;
    }
}
