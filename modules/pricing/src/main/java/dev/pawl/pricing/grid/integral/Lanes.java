package dev.pawl.pricing.grid.integral;

import dev.pawl.pricing.math.Normal;

/** Functions over arrays. */
final class Lanes {
    private Lanes() {}

    static void exp(double[] x, double[] into) {
        for (int i = 0; i < x.length; i++) {
            into[i] = Math.exp(x[i]);
        }
    }

    static void cdf(double[] x, double[] into) {
        for (int i = 0; i < x.length; i++) {
            into[i] = Normal.cdf(x[i]);
        }
    }

    static void pdf(double[] x, double[] into) {
        for (int i = 0; i < x.length; i++) {
            into[i] = Normal.pdf(x[i]);
        }
    }
}
