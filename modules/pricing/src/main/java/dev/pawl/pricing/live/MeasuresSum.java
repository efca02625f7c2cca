package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.engine.Measures;
import java.util.Map;

/** A running sum of prices and Greeks on one underlying. */
final class MeasuresSum {
    double price;
    double delta;
    double gamma;
    double vega;
    double theta;
    double rho;

    void add(double units, Measures measures) {
        price += units * measures.price();
        delta += units * measures.delta();
        gamma += units * measures.gamma();
        vega += units * measures.vega();
        theta += units * measures.theta();
        rho += units * measures.rho();
    }

    /** {@code estimate} must be of a claim on this underlying alone. */
    static Measures measures(Estimate estimate) {
        Greeks greeks = estimate.greeks();
        return new Measures(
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

    Measures total() {
        return new Measures(price, delta, gamma, vega, theta, rho);
    }
}
