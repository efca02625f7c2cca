package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.model.Market;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Positions on the same underlyings, repriced together. Its numbers depend only on the positions and the market, never
 * on what it held or saw before. Not thread-safe.
 */
public final class Sheet {
    private final NavigableMap<Long, Position> positions = new TreeMap<>();
    private final Map<Long, Result> results = new HashMap<>();

    /** Adds a position, or replaces the one with the same order. It has no result until the next repricing. */
    public void put(Position position) {
        positions.put(position.order(), position);
    }

    public void remove(long order) {
        positions.remove(order);
        results.remove(order);
    }

    /** Brings every position's price and Greeks up to {@code market}, and sums them. */
    public Exposure reprice(Market market) {
        double value = 0;
        int unpriced = 0;
        Greeks.Sum greeks = new Greeks.Sum();
        for (Position position : positions.values()) {
            Result result = position.valuer()
                    .value(position.claim(), market.at(Years.later(market.now(), position.notBefore())));
            results.put(position.order(), result);
            if (result instanceof Result.Priced priced) {
                value += position.quantity() * priced.estimate().price();
                greeks.add(position.quantity(), priced.estimate().greeks());
            } else {
                unpriced++;
            }
        }
        return new Exposure(value, greeks.total(), unpriced);
    }

    /** One position's result at the last repricing. */
    public Result result(long order) {
        return Objects.requireNonNull(results.get(order));
    }
}
