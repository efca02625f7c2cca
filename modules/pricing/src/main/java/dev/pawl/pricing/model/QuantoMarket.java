package dev.pawl.pricing.model;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * A market in the currency that a trade pays in, and the drifts that its foreign underlyings take there. Most trades have
 * none. Internal.
 */
public record QuantoMarket(Market plain, SortedMap<String, QuantoDrift> drifts) {
    /** The market to price in. */
    public Market withDrifts() {
        Market adjusted = plain;
        for (Map.Entry<String, QuantoDrift> drift : drifts.entrySet()) {
            adjusted = adjusted.with(drift.getValue().applyTo(plain.asset(drift.getKey()), plain.rateCurve()));
        }
        return adjusted;
    }

    public QuantoMarket with(Market other) {
        return new QuantoMarket(other, drifts);
    }

    public QuantoMarket withEachDrift(BiFunction<String, QuantoDrift, QuantoDrift> change) {
        SortedMap<String, QuantoDrift> changed = new TreeMap<>(drifts);
        changed.replaceAll(change);
        return new QuantoMarket(plain, changed);
    }
}
