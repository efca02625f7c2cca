package dev.pawl.pricing.live.proxy;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.math.PriceAndGreeks;
import java.util.Map;

/** A running sum of prices and Greeks on one underlying. */
public final class GreeksAccumulator {
    public double price;
    public double delta;
    public double gamma;
    public double vega;
    public double theta;
    public double rho;

    public void add(double units, PriceAndGreeks measures) {
        price += units * measures.price();
        delta += units * measures.delta();
        gamma += units * measures.gamma();
        vega += units * measures.vega();
        theta += units * measures.theta();
        rho += units * measures.rho();
    }

    /** {@code estimate} must be of a claim on this underlying alone. */
    public static PriceAndGreeks measures(Estimate estimate) {
        Greeks greeks = estimate.greeks();
        return new PriceAndGreeks(
                estimate.price(),
                only(greeks.delta()),
                only(greeks.gamma()),
                only(greeks.vega()),
                greeks.theta(),
                greeks.rho());
    }

    private static double only(Map<String, Double> bySymbol) {
        return bySymbol.isEmpty() ? 0 : bySymbol.values().iterator().next();
    }

    public PriceAndGreeks total() {
        return new PriceAndGreeks(price, delta, gamma, vega, theta, rho);
    }
}
