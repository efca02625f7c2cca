package dev.pawl.domain.result;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A position's Greeks as amounts of money, which can be added across underlyings and converted between currencies.
 *
 * @param cashDelta delta times spot
 * @param cashGamma the change in cash delta, at today's spot, for a move of 1%
 */
public record CashGreeks(
        double cashDelta, double cashGamma, double vegaPerPoint, double thetaPerDay, double rhoPerPercent) {
    public static final CashGreeks ZERO = new CashGreeks(0, 0, 0, 0, 0);

    /** Null if a spot that is needed is unknown. */
    public static @Nullable CashGreeks of(Greeks greeks, double quantity, Function<String, @Nullable Double> spots) {
        double delta = 0;
        double gamma = 0;
        for (Map.Entry<String, Double> each : greeks.delta().entrySet()) {
            double curvature = greeks.gamma().getOrDefault(each.getKey(), 0.0);
            if (each.getValue() != 0 || curvature != 0) {
                Double spot = spots.apply(each.getKey());
                if (spot == null) {
                    return null;
                }
                delta += each.getValue() * spot;
                gamma += curvature * spot * spot / 100;
            }
        }
        double vega = 0;
        for (double each : greeks.vega().values()) {
            vega += each / 100;
        }
        return ZERO.plus(quantity, new CashGreeks(delta, gamma, vega, greeks.theta() / 365, greeks.rho() / 100));
    }

    public CashGreeks plus(double factor, CashGreeks other) {
        return new CashGreeks(
                cashDelta + factor * other.cashDelta,
                cashGamma + factor * other.cashGamma,
                vegaPerPoint + factor * other.vegaPerPoint,
                thetaPerDay + factor * other.thetaPerDay,
                rhoPerPercent + factor * other.rhoPerPercent);
    }
}
