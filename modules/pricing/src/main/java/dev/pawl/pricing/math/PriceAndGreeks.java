package dev.pawl.pricing.math;

import dev.pawl.domain.result.Greeks;

/** A price and its five Greeks on one underlying, in the units of {@link dev.pawl.domain.result.Greeks}. */
public record PriceAndGreeks(double price, double delta, double gamma, double vega, double theta, double rho) {
    public PriceAndGreeks plus(double units, PriceAndGreeks other) {
        return new PriceAndGreeks(
                price + units * other.price,
                delta + units * other.delta,
                gamma + units * other.gamma,
                vega + units * other.vega,
                theta + units * other.theta,
                rho + units * other.rho);
    }

    public Greeks greeks(String symbol) {
        return Greeks.of(symbol, delta, gamma, vega, theta, rho);
    }
}
