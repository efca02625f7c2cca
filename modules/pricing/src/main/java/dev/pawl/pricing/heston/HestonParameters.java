package dev.pawl.pricing.heston;

/**
 * The variance process of Heston (1993): dv = κ(θ - v) dt + ξ √v dZ. Times are in years. Feller's condition,
 * 2κθ ≥ ξ², need not hold. Internal.
 *
 * @param v0 the variance now
 * @param kappa the rate at which the variance reverts
 * @param theta the variance that it reverts to
 * @param xi the vol of variance
 * @param rho the correlation of Z with the spot's Brownian motion
 */
public record HestonParameters(double v0, double kappa, double theta, double xi, double rho) {
    /** The formulas divide by the variances and rates. Raising them to these moves no price by 1e-8 of the spot. */
    private static final double MIN_VARIANCE = 1e-18;

    private static final double MIN_RATE = 1e-9;

    public HestonParameters {
        v0 = Math.max(v0, MIN_VARIANCE);
        theta = Math.max(theta, MIN_VARIANCE);
        kappa = Math.max(kappa, MIN_RATE);
        xi = Math.max(xi, MIN_RATE);
    }

    /** With {@code shift} added to √v0 and √θ, as vega is defined. */
    public HestonParameters shiftVol(double shift) {
        return shift == 0 ? this : new HestonParameters(shifted(v0, shift), kappa, shifted(theta, shift), xi, rho);
    }

    /** With ξ scaled by {@code share}. */
    public HestonParameters mixed(double share) {
        return new HestonParameters(v0, kappa, theta, xi * share, rho);
    }

    /** The expected variance at {@code t}. */
    public double mean(double t) {
        return v0 * Math.exp(-kappa * t) + theta * kappa * duration(t);
    }

    /** The expected integral of the variance up to {@code t}. */
    public double total(double t) {
        double duration = duration(t);
        return v0 * duration + theta * Math.max(t - duration, 0);
    }

    /** The variance of the variance at {@code t}, over its squared mean. */
    public double dispersion(double t) {
        double duration = duration(t);
        return xi * xi * duration * (v0 * Math.exp(-kappa * t) + theta * kappa * duration / 2) / Math.pow(mean(t), 2);
    }

    /** The integral of exp(-κs) up to {@code t}: how long a change in the variance lasts. */
    public double duration(double t) {
        return -Math.expm1(-kappa * t) / kappa;
    }

    private static double shifted(double variance, double shift) {
        return Math.pow(Math.max(Math.sqrt(variance) + shift, 0), 2);
    }
}
