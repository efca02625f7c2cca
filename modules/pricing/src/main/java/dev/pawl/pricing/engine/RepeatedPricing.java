package dev.pawl.pricing.engine;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Market;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A revaluer that asks its pricer afresh each time. */
public class RepeatedPricing<C extends Claim> implements Revaluer {
    private final Pricer<C> pricer;
    private final C claim;
    private final Market base;
    private final String symbol;
    private final Map<Double, Double> basePrices = new HashMap<>();

    protected RepeatedPricing(Pricer<C> pricer, C claim, Market base) {
        this.pricer = pricer;
        this.claim = claim;
        this.base = base;
        symbol = claim.underlyings().get(0);
    }

    @Override
    public double price(Market market) {
        return pricer.price(claim, market);
    }

    @Override
    public List<Estimate> values(Market market, double... spots) {
        return Arrays.stream(spots)
                .mapToObj(spot -> pricer.value(claim, market.withSpot(symbol, spot)))
                .toList();
    }

    @Override
    public double[] priceChanges(Market market, double... spots) {
        return Arrays.stream(spots)
                .map(spot -> price(market, spot) - basePrices.computeIfAbsent(spot, each -> price(base, each)))
                .toArray();
    }

    @Override
    public boolean solvesAllSpots() {
        return false;
    }

    private double price(Market market, double spot) {
        return pricer.price(claim, market.withSpot(symbol, spot));
    }
}
