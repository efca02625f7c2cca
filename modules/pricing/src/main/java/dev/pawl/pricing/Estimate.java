package dev.pawl.pricing;

import dev.pawl.domain.result.Greeks;
import org.jspecify.annotations.Nullable;

/**
 * An engine's answer, per unit.
 *
 * @param error the engine's own bound on its error in price; zero for an exact formula
 * @param boundary where the holder should exercise or shout, for a claim that has that choice
 */
public record Estimate(
        double price, double error, Greeks greeks, @Nullable Boundary boundary) {}
