package dev.pawl.pricing.math;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);
    private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

    private Normal() {}

    public static double pdf(double x) {
        return Math.exp(-0.5 * x * x) / ROOT_TWO_PI;
    }

    public static double cdf(double x) {
        return 0.5 * Erf.erfc(-x / ROOT_TWO);
    }

    /** The x at which {@link #cdf} is {@code p}. */
    public static double quantile(double p) {
        return ROOT_TWO * Erf.erfInv(2 * p - 1);
    }
}
