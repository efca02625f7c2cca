package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevProxy;

/** A claim's price and Greeks as polynomials in its spots and time, on one cell of them. */
public interface Expansion {
    /** For one underlying, in {@link ChebyshevProxy}'s layout: the spot from -1 to 1 across the cell, and years from the start. */
    double[] coefficients();

    /** Of the first underlying's spots. */
    double centre();

    double halfWidth();

    /** In seconds since the epoch. */
    double startSeconds();

    /** Whether the coefficients must be updated at every tick. */
    boolean followsSpot();

    Result.Priced result(double[] spots, double seconds);

    /** Adds so many units of a claim on one underlying. */
    default void addTo(GreeksAccumulator sum, double units, double spot, double seconds) {
        ChebyshevProxy.addTo(
                sum,
                coefficients(),
                (spot - centre()) * (1 / halfWidth()),
                (seconds - startSeconds()) * (1 / Years.SECONDS),
                units,
                1);
    }
}
