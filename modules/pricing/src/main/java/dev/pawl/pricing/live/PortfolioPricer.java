package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.PortfolioSum;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.live.position.PositionLeg;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.live.proxy.taylor.Expansion;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reprices a set of positions on the same underlyings as the market moves. Results depend only on the positions, the
 * market and its anchor, never on earlier calls. Not thread-safe.
 *
 * <p>A position is split into legs, and each takes the fastest path that keeps its engine's tolerance: Europeans
 * through a SIMD kernel; other claims on a vol surface, on several underlyings or on simulated paths through a
 * Taylor {@link Expansion}; the rest through a {@link ChebyshevProxy}. What none of those serves is priced afresh.
 */
public final class PortfolioPricer {
    private final SolveCache solves;
    private final NavigableMap<Long, PositionEntry> entries = new TreeMap<>();
    private final Map<String, UnderlyingLegs> byUnderlying = new TreeMap<>();

    /** Cash, and claims on several underlyings. */
    private final List<PositionLeg> otherLegs = new ArrayList<>();

    private boolean isGrouped = true;
    private @Nullable Market lastMarket;
    private @Nullable Market lastAnchor;
    private @Nullable AnchoredMarket anchored;

    /** Whether {@link #anchored} is up to date with the last market. */
    private boolean isAnchoredCurrent;

    private final Supplier<@Nullable AnchoredMarket> anchoredOnDemand = this::anchored;

    private record PositionEntry(Position position, List<PositionLeg> legs) {}

    public PortfolioPricer() {
        this(SolveCache.SHARED);
    }

    PortfolioPricer(SolveCache solves) {
        this.solves = solves;
    }

    /** Adds a position, or replaces the one with the same order. It has no result until the next repricing. */
    public void put(Position position) {
        PositionEntry old = entries.get(position.order());
        if (old != null && old.position.equals(position) && old.legs.stream().noneMatch(PositionLeg::isCancelled)) {
            return;
        }
        List<PositionLeg> legs = new ArrayList<>();
        split(position, position.claim(), 1, legs);
        // A new booking has the highest order, so it can be appended without regrouping the other legs.
        isGrouped &= entries.isEmpty() || entries.lastKey() < position.order();
        entries.put(position.order(), new PositionEntry(position, List.copyOf(legs)));
        if (isGrouped) {
            legs.forEach(this::assignLeg);
        }
    }

    public void remove(long order) {
        if (entries.remove(order) != null) {
            isGrouped = false;
        }
    }

    /**
     * Cancels the solve that another thread is running for a position, and returns whether there was one. If so, no
     * repricing finishes until the position is replaced or removed. May be called during a repricing.
     */
    public boolean cancel(long order) {
        PositionEntry entry = entries.get(order);
        boolean isSolving = entry != null && entry.legs.stream().anyMatch(PositionLeg::isPreparing);
        if (entry != null && isSolving) {
            entry.legs.forEach(PositionLeg::cancel);
        }
        return isSolving;
    }

    /** Cancels every position's solves permanently. May be called during a repricing. */
    public void cancelAll() {
        entries.values().forEach(entry -> entry.legs.forEach(PositionLeg::cancel));
    }

    /** How many positions it holds. */
    public int size() {
        return entries.size();
    }

    /** Brings every position's price and Greeks up to {@code next}, with no Taylor proxy, and sums them. */
    public Exposure reprice(Market next) {
        return Objects.requireNonNull(reprice(next, null, () -> true));
    }

    /**
     * Reprices every position, asking {@code maySolve} before each solve or fit and returning null if it refuses. No
     * result may then be read until a repricing has finished. Another call with the same market resumes the work.
     *
     * @param anchor earlier vols, rates and dividends to expand prices around; its time and spots do not matter. Give
     *     none where ticks are too far apart for an expansion to pay.
     */
    public @Nullable Exposure reprice(Market next, @Nullable Market anchor, BooleanSupplier maySolve) {
        // Reusing the object lets each leg see by a cheap identity test that its last result is still valid.
        Market market = lastMarket != null && lastMarket.equals(next) ? lastMarket : next;
        lastMarket = market;
        lastAnchor = anchor;
        isAnchoredCurrent = false;
        if (!isGrouped) {
            regroup();
        }
        Set<Long> unpriced = new HashSet<>();
        for (PositionLeg leg : otherLegs) {
            if (!leg.prepare(market, anchored(), maySolve)) {
                return null;
            }
            if (!leg.hasPrice()) {
                unpriced.add(leg.position.order());
            }
        }
        for (UnderlyingLegs underlying : byUnderlying.values()) {
            if (!underlying.prepare(market, anchoredOnDemand, unpriced, maySolve)) {
                return null;
            }
        }
        return sum(unpriced);
    }

    /** One position's result at the last repricing. */
    public Result result(long order) {
        PositionEntry entry = Objects.requireNonNull(entries.get(order));
        if (!(entry.position.claim() instanceof Portfolio)) {
            return resultOf(entry.legs.get(0));
        }
        PortfolioSum sum = new PortfolioSum();
        for (PositionLeg leg : entry.legs) {
            Result part = resultOf(leg);
            if (!(part instanceof Result.Priced priced)) {
                return part;
            }
            sum.add(leg.units, leg.claim, priced);
        }
        return sum.total();
    }

    /** How many legs the last repricing read neither from the kernel nor from a cached fit. */
    public int pricedDirectly() {
        return (int) otherLegs.stream().filter(PositionLeg::isDirect).count()
                + byUnderlying.values().stream()
                        .mapToInt(UnderlyingLegs::pricedDirectly)
                        .sum();
    }

    private @Nullable AnchoredMarket anchored() {
        if (lastMarket == null || lastAnchor == null) {
            return null;
        }
        anchored = isAnchoredCurrent ? anchored : AnchoredMarket.of(lastMarket, lastAnchor, anchored);
        isAnchoredCurrent = true;
        return anchored;
    }

    private Exposure sum(Set<Long> unpriced) {
        double value = 0;
        Greeks.Sum greeks = new Greeks.Sum();
        for (Map.Entry<String, UnderlyingLegs> underlying : byUnderlying.entrySet()) {
            PriceAndGreeks measures = underlying.getValue().sum(unpriced);
            if (measures == null) {
                continue;
            }
            if (byUnderlying.size() == 1 && otherLegs.isEmpty()) {
                return new Exposure(measures.price(), measures.greeks(underlying.getKey()), unpriced.size());
            }
            value += measures.price();
            greeks.add(1, measures.greeks(underlying.getKey()));
        }
        for (PositionLeg leg : otherLegs) {
            if (!unpriced.contains(leg.position.order()) && leg.result() instanceof Result.Priced priced) {
                value += leg.totalUnits * priced.estimate().price();
                greeks.add(leg.totalUnits, priced.estimate().greeks());
            }
        }
        return new Exposure(value, greeks.total(), unpriced.size());
    }

    private Result resultOf(PositionLeg leg) {
        return leg.claim instanceof SingleAssetClaim single
                ? Objects.requireNonNull(byUnderlying.get(single.underlying())).result(leg)
                : leg.result();
    }

    private void regroup() {
        otherLegs.clear();
        byUnderlying.values().forEach(UnderlyingLegs::clear);
        entries.values().forEach(entry -> entry.legs.forEach(this::assignLeg));
        byUnderlying.values().removeIf(UnderlyingLegs::isEmpty);
        isGrouped = true;
    }

    private void assignLeg(PositionLeg leg) {
        if (leg.claim instanceof SingleAssetClaim single) {
            byUnderlying
                    .computeIfAbsent(single.underlying(), symbol -> new UnderlyingLegs(symbol, solves))
                    .add(leg);
        } else {
            otherLegs.add(leg);
        }
    }

    private static void split(Position position, Claim claim, double units, List<PositionLeg> legs) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> split(position, holding.claim(), units * holding.quantity(), legs));
        } else {
            legs.add(new PositionLeg(position, claim, units));
        }
    }
}
