package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.math.PriceAndGreeks;
import java.util.function.ToDoubleFunction;

/**
 * The tolerances that a Chebyshev fit must meet in one cell.
 *
 * @param error how far the price and each Greek may be off
 * @param drift how far each may move from one end of the cell's time to the other
 */
record FitTolerance(PriceAndGreeks error, PriceAndGreeks drift) {
    /** A Greek's error is relative to its own size plus this share of the size usual for its kind. */
    private static final double USUAL_SHARE = 0.1;

    /** A Greek's size is capped at this multiple of its least in the cell, to stay accurate where it crosses zero. */
    private static final double MAX_SIZE_RATIO = 4;

    private record Greek(double error, double drift) {}

    /** For a claim of some {@code size}, from {@code samples} of one solve around {@code spot}. */
    static FitTolerance of(SolveCache.Problem problem, double spot, double size, PriceAndGreeks[] samples) {
        double life = problem.model().years(problem.claim().horizon());
        double deviation = Math.sqrt(problem.model().variance(life));
        double usual = USUAL_SHARE * size;
        double share = problem.policy().greekTolerance();
        Greek delta = greek(samples, PriceAndGreeks::delta, share, usual / spot);
        Greek gamma = greek(samples, PriceAndGreeks::gamma, share, usual / (spot * spot * deviation));
        Greek vega = greek(samples, PriceAndGreeks::vega, share, usual * Math.sqrt(life));
        Greek theta = greek(samples, PriceAndGreeks::theta, share, usual * deviation / life);
        Greek rho = greek(samples, PriceAndGreeks::rho, share, usual * life);
        double price = problem.policy().priceTolerance() * size;
        return new FitTolerance(
                new PriceAndGreeks(price, delta.error / 4, gamma.error, vega.error, theta.error, rho.error),
                new PriceAndGreeks(
                        Double.POSITIVE_INFINITY, delta.drift, gamma.drift, vega.drift, theta.drift, rho.drift));
    }

    private static Greek greek(
            PriceAndGreeks[] samples, ToDoubleFunction<PriceAndGreeks> greek, double share, double usual) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (PriceAndGreeks sample : samples) {
            low = Math.min(low, greek.applyAsDouble(sample));
            high = Math.max(high, greek.applyAsDouble(sample));
        }
        double most = Math.max(high, -low) + usual;
        double least = Math.max(Math.max(low, -high), 0) + usual;
        double error = share * Math.min(most, MAX_SIZE_RATIO * least);
        // A Greek's departure from a straight line in time is of the order of the square of its change, over its size.
        return new Greek(error, 3 * Math.sqrt(error * most));
    }
}
