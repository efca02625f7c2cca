package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.engine.PortfolioSum;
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
import org.jspecify.annotations.Nullable;

/**
 * Positions on the same underlyings, repriced together. Its numbers depend only on the positions and the market, never
 * on what it held or saw before. Not thread-safe.
 *
 * <p>A position is split into legs, and each goes the fastest way that keeps its engine's tolerance: Europeans through
 * a SIMD kernel, other claims on one underlying through cached polynomials, and the rest afresh.
 */
public final class Sheet {
    private final Solves solves;
    private final NavigableMap<Long, Line> lines = new TreeMap<>();
    private final Map<String, Strip> strips = new TreeMap<>();

    /** Cash, and claims on several underlyings. */
    private final List<Leg> loose = new ArrayList<>();

    private boolean isSorted = true;
    private @Nullable Market last;

    private record Line(Position position, List<Leg> legs) {}

    public Sheet() {
        this(Solves.SHARED);
    }

    Sheet(Solves solves) {
        this.solves = solves;
    }

    /** Adds a position, or replaces the one with the same order. It has no result until the next repricing. */
    public void put(Position position) {
        List<Leg> legs = new ArrayList<>();
        split(position, position.claim(), 1, legs);
        // A new booking comes last, and need not disturb the rest.
        isSorted &= lines.isEmpty() || lines.lastKey() < position.order();
        lines.put(position.order(), new Line(position, List.copyOf(legs)));
        if (isSorted) {
            legs.forEach(this::file);
        }
    }

    public void remove(long order) {
        if (lines.remove(order) != null) {
            isSorted = false;
        }
    }

    /** How many positions it holds. */
    public int size() {
        return lines.size();
    }

    /** Brings every position's price and Greeks up to {@code next}, and sums them. */
    public Exposure reprice(Market next) {
        return Objects.requireNonNull(reprice(next, () -> true));
    }

    /**
     * The same, but it asks before each solve or fit, and gives up if told no. Nothing may then be read until a
     * repricing has finished. One in the same market goes on from where this stopped.
     */
    public @Nullable Exposure reprice(Market next, BooleanSupplier maySolve) {
        // Keeping the same object lets each leg see at a glance that a result of its own still stands.
        Market market = last != null && last.equals(next) ? last : next;
        last = market;
        if (!isSorted) {
            sort();
        }
        Set<Long> unpriced = new HashSet<>();
        for (Leg leg : loose) {
            if (!leg.priceAfresh(market, maySolve)) {
                return null;
            }
            if (!leg.hasPrice()) {
                unpriced.add(leg.position.order());
            }
        }
        for (Strip strip : strips.values()) {
            if (!strip.prepare(market, unpriced, maySolve)) {
                return null;
            }
        }
        return sum(unpriced);
    }

    /** One position's result at the last repricing. */
    public Result result(long order) {
        Line line = Objects.requireNonNull(lines.get(order));
        if (!(line.position.claim() instanceof Portfolio)) {
            return resultOf(line.legs.get(0));
        }
        PortfolioSum sum = new PortfolioSum();
        for (Leg leg : line.legs) {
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
        return loose.size()
                + strips.values().stream().mapToInt(Strip::pricedDirectly).sum();
    }

    private Exposure sum(Set<Long> unpriced) {
        double value = 0;
        Greeks.Sum greeks = new Greeks.Sum();
        for (Map.Entry<String, Strip> strip : strips.entrySet()) {
            Measures measures = strip.getValue().sum(unpriced);
            if (measures == null) {
                continue;
            }
            if (strips.size() == 1 && loose.isEmpty()) {
                return new Exposure(measures.price(), measures.greeks(strip.getKey()), unpriced.size());
            }
            value += measures.price();
            greeks.add(1, measures.greeks(strip.getKey()));
        }
        for (Leg leg : loose) {
            if (!unpriced.contains(leg.position.order()) && leg.directResult() instanceof Result.Priced priced) {
                value += leg.held * priced.estimate().price();
                greeks.add(leg.held, priced.estimate().greeks());
            }
        }
        return new Exposure(value, greeks.total(), unpriced.size());
    }

    private Result resultOf(Leg leg) {
        return leg.claim instanceof SingleAssetClaim single
                ? Objects.requireNonNull(strips.get(single.underlying())).result(leg)
                : leg.directResult();
    }

    private void sort() {
        loose.clear();
        strips.values().forEach(Strip::clear);
        lines.values().forEach(line -> line.legs.forEach(this::file));
        strips.values().removeIf(Strip::isEmpty);
        isSorted = true;
    }

    private void file(Leg leg) {
        if (leg.claim instanceof SingleAssetClaim single) {
            strips.computeIfAbsent(single.underlying(), symbol -> new Strip(symbol, solves))
                    .add(leg);
        } else {
            loose.add(leg);
        }
    }

    private static void split(Position position, Claim claim, double units, List<Leg> legs) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> split(position, holding.claim(), units * holding.quantity(), legs));
        } else {
            legs.add(new Leg(position, claim, units));
        }
    }
}
