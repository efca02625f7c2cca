package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoDrift;
import dev.pawl.pricing.model.QuoteKey;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link PortfolioPricer} whose Greeks allow for quanto drifts, which depend on vols and a correlation. It prices the
 * positions once more for each drift, at a higher yield. With no drifts it adds nothing. Not thread-safe.
 */
public final class QuantoPortfolioPricer {
    /** Wide enough for the noise of simulated prices. It biases the drift's small share of vega by about 0.1%. */
    private static final double YIELD_STEP = 5e-4;

    private final PortfolioPricer base = new PortfolioPricer();

    /** One for each underlying that may have a drift, by symbol. */
    private final Map<String, PortfolioPricer> shifted = new TreeMap<>();

    /** For the last repricing, what a unit rise in the shifted price adds to the Greeks. */
    private final Map<String, Greeks> perRise = new TreeMap<>();

    /** {@code symbols} are those that may have a drift. */
    public QuantoPortfolioPricer(List<String> symbols) {
        symbols.forEach(symbol -> shifted.put(symbol, new PortfolioPricer()));
    }

    public void put(Position position) {
        base.put(position);
        shifted.values().forEach(pricer -> pricer.put(position));
    }

    public void remove(long order) {
        base.remove(order);
        shifted.values().forEach(pricer -> pricer.remove(order));
    }

    /** See {@link PortfolioPricer#cancel}. */
    public boolean cancel(long order) {
        return base.cancel(order) || shifted.values().stream().anyMatch(pricer -> pricer.cancel(order));
    }

    public void cancelAll() {
        base.cancelAll();
        shifted.values().forEach(PortfolioPricer::cancelAll);
    }

    public int size() {
        return base.size();
    }

    /** See {@link PortfolioPricer#reprice(Market, Market, BooleanSupplier)}. Both markets include the drifts. */
    public @Nullable Exposure reprice(
            Market market, @Nullable Market anchor, Map<String, QuantoDrift> drifts, BooleanSupplier maySolve) {
        perRise.clear();
        Exposure sum = base.reprice(market, anchor, maySolve);
        if (sum == null || drifts.isEmpty()) {
            return sum;
        }
        Greeks.Sum greeks = new Greeks.Sum();
        greeks.add(1, sum.greeks());
        for (Map.Entry<String, QuantoDrift> drift : drifts.entrySet()) {
            String symbol = drift.getKey();
            QuoteKey key = QuoteKey.of(QuoteKey.Kind.YIELD, symbol);
            Exposure moved = Objects.requireNonNull(shifted.get(symbol))
                    .reprice(
                            market.shifted(key, YIELD_STEP),
                            anchor == null ? null : anchor.shifted(key, YIELD_STEP),
                            maySolve);
            if (moved == null) {
                return null;
            }
            Greeks unit = drift.getValue().greeks(market, symbol, 1 / YIELD_STEP);
            perRise.put(symbol, unit);
            greeks.add(moved.unpriced() == sum.unpriced() ? moved.value() - sum.value() : 0, unit);
        }
        return new Exposure(sum.value(), greeks.total(), sum.unpriced());
    }

    /** One position's result at the last repricing. */
    public Result result(long order) {
        Result result = base.result(order);
        if (perRise.isEmpty() || !(result instanceof Result.Priced priced)) {
            return result;
        }
        Estimate estimate = priced.estimate();
        Greeks.Sum greeks = new Greeks.Sum();
        greeks.add(1, estimate.greeks());
        for (Map.Entry<String, Greeks> unit : perRise.entrySet()) {
            Result other = Objects.requireNonNull(shifted.get(unit.getKey())).result(order);
            if (!(other instanceof Result.Priced moved)) {
                return other;
            }
            greeks.add(moved.estimate().price() - estimate.price(), unit.getValue());
        }
        return new Result.Priced(
                priced.engine(), new Estimate(estimate.price(), estimate.error(), greeks.total(), estimate.boundary()));
    }
}
