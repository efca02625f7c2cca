package dev.pawl.dashboard;

import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.Greeks;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A position's Greeks in traders' units. All are money, so they can be added across underlyings.
 *
 * @param cashDelta delta times spot
 * @param cashGamma the change in cash delta, at today's spot, for a move of 1%
 * @param vegaPerPoint per point of vol
 * @param rhoPerPercent per 1% of rate
 */
public record DeskGreeks(
        double cashDelta, double cashGamma, double vegaPerPoint, double thetaPerDay, double rhoPerPercent) {
    /** Null if a spot that is needed is unknown. */
    static @Nullable DeskGreeks of(Greeks greeks, double quantity, Function<String, @Nullable Double> spots) {
        CashGreeks cash = CashGreeks.of(greeks, quantity, spots);
        return cash == null
                ? null
                : new DeskGreeks(
                        cash.cashDelta(),
                        cash.cashGamma(),
                        cash.vegaPerPoint(),
                        cash.thetaPerDay(),
                        cash.rhoPerPercent());
    }

    DeskGreeks plus(DeskGreeks other) {
        return new DeskGreeks(
                cashDelta + other.cashDelta,
                cashGamma + other.cashGamma,
                vegaPerPoint + other.vegaPerPoint,
                thetaPerDay + other.thetaPerDay,
                rhoPerPercent + other.rhoPerPercent);
    }
}
