package dev.pawl.pricing.heston;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * A grid's nodes for Heston's variance, as multiples y of its mean m(t). That ratio starts at one and reverts to one,
 * dy = (κθ/m)(1 - y) dt + ξ √(y/m) dZ, so the same nodes suit every time, and close in on one as ξ goes to zero. They
 * are even in the inverse sinh of √y, which crowds them at zero, where the variance lingers if Feller's condition fails.
 * Internal.
 *
 * @param low the least √y
 * @param high the greatest
 */
public record VarianceMesh(double low, double high) {
    private static final int SAMPLES = 8;
    private static final double MIN_DISPERSION = 1e-6;
    private static final double MAX_DISPERSION = 1e4;

    /** Wide enough for all times up to {@code horizon}, in years. */
    public static VarianceMesh of(HestonParameters heston, double horizon) {
        double dispersion = MIN_DISPERSION;
        for (int k = 1; k <= SAMPLES; k++) {
            dispersion = Math.max(dispersion, Math.min(heston.dispersion(horizon * k / SAMPLES), MAX_DISPERSION));
        }
        // The ratio is close to gamma distributed, with a normal middle and an exponential tail.
        double deviation = Math.sqrt(dispersion);
        double low = Math.max(1 - 2.5 * deviation, 0);
        return new VarianceMesh(low, Math.max(Math.sqrt(1 + 5 * deviation + 7 * dispersion), 1 + 1.01 * (1 - low)));
    }

    /** An even number of intervals, with y = 1 on the middle node. */
    public double[] nodes(int intervals) {
        double middle = FastMath.acosh((high - low) / (1 - low) / 2);
        double[] nodes = new double[intervals + 1];
        Arrays.setAll(
                nodes, j -> Math.pow(low + (1 - low) * Math.sinh(2 * j * middle / intervals) / Math.sinh(middle), 2));
        return nodes;
    }
}
