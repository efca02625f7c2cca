package dev.pawl.pricing.program;

import java.util.Arrays;

/**
 * The kernel that stands in for a comparison's jump: a density over the differences between its two sides that are within {@code half} of zero.
 *
 * @param isBelowOnly whether the difference stops at zero, as that between a number and a maximum which includes it does
 */
record Band(double half, boolean isBelowOnly) {
    /** For a comparison that no small change in a spot can affect, such as one of counts. */
    static final Band NONE = new Band(0, false);

    /** As a share of the band, how close two differences must be to count as the same. */
    static final double ROUNDING = 1e-8;

    /** For a sample of the differences. {@code width} is half the band, in their standard deviations. */
    static Band of(double[] sample, double width) {
        double[] sorted =
                Arrays.stream(sample).filter(Double::isFinite).sorted().toArray();
        if (Arrays.stream(sorted).allMatch(each -> Math.abs(each - Math.rint(each)) < ROUNDING)) {
            return NONE;
        }
        // By the quartiles if possible, so that a long tail does not widen the band.
        double range = sorted[sorted.length - 1] - sorted[0];
        double spread = (sorted[3 * sorted.length / 4] - sorted[sorted.length / 4]) / 1.35;
        double half = width * (spread > ROUNDING * range ? spread : range / 4);
        boolean isBelowOnly = Math.abs(sorted[sorted.length - 1]) < ROUNDING * half;
        return half > 1e-100 ? new Band(isBelowOnly ? half / 3 : half, isBelowOnly) : NONE;
    }

    /** On both sides, a kernel whose bias is of fourth order in the band. It is negative towards the edges. */
    double density(double difference) {
        double u = difference / half;
        return u * u < 1 ? (isBelowOnly ? 1.5 : 15 * (3 - 7 * u * u) / 32) * (1 - u * u) / half : 0;
    }
}
