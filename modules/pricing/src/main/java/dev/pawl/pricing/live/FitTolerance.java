package dev.pawl.pricing.live;

import dev.pawl.pricing.engine.Measures;
import java.util.function.ToDoubleFunction;

/**
 * What a fit's checks allow in one bucket.
 *
 * @param error how far each measure may be off
 * @param drift how far each may move from one end of the bucket's time to the other
 */
record FitTolerance(Measures error, Measures drift) {
    /** A Greek is held to a share of its size plus this much of the size that such a Greek usually has. */
    private static final double USUAL_SHARE = 0.1;

    /** Its size counts as at most so many times its least in the bucket, or it would be lost where it crosses zero. */
    private static final double MOST_RANGE = 4;

    private record Greek(double error, double drift) {}

    /** For a claim of some {@code size}, from {@code samples} of one solve around {@code spot}. */
    static FitTolerance of(SolveCache.Problem problem, double spot, double size, Measures[] samples) {
        double life = problem.model().years(problem.claim().horizon());
        double deviation = Math.sqrt(problem.model().variance(life));
        double usual = USUAL_SHARE * size;
        double share = problem.policy().greekTolerance();
        Greek delta = greek(samples, Measures::delta, share, usual / spot);
        Greek gamma = greek(samples, Measures::gamma, share, usual / (spot * spot * deviation));
        Greek vega = greek(samples, Measures::vega, share, usual * Math.sqrt(life));
        Greek theta = greek(samples, Measures::theta, share, usual * deviation / life);
        Greek rho = greek(samples, Measures::rho, share, usual * life);
        double price = problem.policy().priceTolerance() * size;
        return new FitTolerance(
                new Measures(price, delta.error / 4, gamma.error, vega.error, theta.error, rho.error),
                new Measures(Double.POSITIVE_INFINITY, delta.drift, gamma.drift, vega.drift, theta.drift, rho.drift));
    }

    private static Greek greek(Measures[] samples, ToDoubleFunction<Measures> greek, double share, double usual) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Measures sample : samples) {
            low = Math.min(low, greek.applyAsDouble(sample));
            high = Math.max(high, greek.applyAsDouble(sample));
        }
        double most = Math.max(high, -low) + usual;
        double least = Math.max(Math.max(low, -high), 0) + usual;
        double error = share * Math.min(most, MOST_RANGE * least);
        // A Greek's departure from a straight line in time is of the order of the square of its change, over its size.
        return new Greek(error, 3 * Math.sqrt(error * most));
    }
}
