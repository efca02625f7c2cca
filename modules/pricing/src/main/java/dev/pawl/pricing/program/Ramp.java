package dev.pawl.pricing.program;

import java.util.Arrays;

/** How a comparison turns from 0 to 1 as its left side less its right rises: by a cubic, over a band from {@code from}. */
record Ramp(double from, double perWidth) {
    /** No band at all. A difference of zero counts as 1. */
    static final Ramp EXACT = new Ramp(-1e-300, 1e300);

    private static final double ROUNDING = 1e-9;

    /**
     * The band for a sample of the differences. It is centred on zero, which leaves a bias of second order in its width. Where the difference takes single values, as a count does, it lies between two of them.
     *
     * @param width half the band, in standard deviations of the difference
     */
    static Ramp of(double[] sample, double width) {
        double[] sorted =
                Arrays.stream(sample).filter(Double::isFinite).sorted().toArray();
        if (Arrays.stream(sorted).allMatch(each -> Math.abs(each - Math.rint(each)) < ROUNDING)) {
            return new Ramp(-1, 1);
        }
        // By the quartiles if possible, so that a long tail does not widen the band.
        double range = sorted[sorted.length - 1] - sorted[0];
        double spread = (sorted[3 * sorted.length / 4] - sorted[sorted.length / 4]) / 1.35;
        double half = width * (spread > ROUNDING * range ? spread : range / 4);
        if (!(half > 1e-100)) {
            return EXACT;
        }
        double below = 0;
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] - sorted[i - 1] < ROUNDING * half && Math.abs(sorted[i]) < half) {
                below = sorted[i] < -ROUNDING * half ? -sorted[i] : below > 0 ? below : half / 2;
            }
        }
        return below > 0 ? new Ramp(-below, 1 / below) : new Ramp(-half, 0.5 / half);
    }

    /** Replaces each difference by how far through the band it is, from 0 to 1. */
    void position(double[] differences) {
        double start = from;
        double scale = perWidth;
        for (int p = 0; p < differences.length; p++) {
            differences[p] = Math.min(Math.max((differences[p] - start) * scale, 0), 1);
        }
    }
}
