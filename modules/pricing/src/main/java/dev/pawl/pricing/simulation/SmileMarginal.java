package dev.pawl.pricing.simulation;

import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.LocalVolSurface;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;

/** One underlying's spot at one time as a function of a standard normal, such that its Europeans are the smile's. */
final class SmileMarginal {
    /** The table spans so many standard normals each way, with so many points to each. */
    private static final int REACH = 6;

    private static final int POINTS_PER_UNIT = 32;
    /** The strikes that it is read from are even in the inverse sinh of their standard deviations from the forward. */
    private static final double STRIKE_STEP = 0.01;

    private static final int STRIKES_EACH_WAY = 420;

    private final double[] spots = new double[2 * REACH * POINTS_PER_UNIT + 2];

    /** {@code model} has {@link Dupire}'s dynamics, whose smooth surface has no arbitrage. */
    SmileMarginal(Model model, double time) {
        LocalVolSurface surface = ((Dupire) model.dynamics()).frozenAt(model);
        double forward = model.forward(time);
        double deviation = Math.max(Math.sqrt(model.variance(time)), 1e-6);
        double lastScore = Double.NEGATIVE_INFINITY;
        double lastStrike = 0;
        int filled = 0;
        for (int k = -STRIKES_EACH_WAY; k <= STRIKES_EACH_WAY; k++) {
            double strike = forward * Math.exp(deviation * Math.sinh(k * STRIKE_STEP));
            double score =
                    Math.max(-2 * REACH, Math.min(Normal.quantile(surface.probability(-1, strike, time)), 2 * REACH));
            for (; score > lastScore && filled < spots.length && score(filled) <= score; filled++) {
                spots[filled] = lastStrike == 0
                        ? strike
                        : strike + (lastStrike - strike) * (score - score(filled)) / (score - lastScore);
            }
            lastScore = Math.max(score, lastScore);
            lastStrike = strike;
        }
        Arrays.fill(spots, filled, spots.length, lastStrike);
    }

    double spot(double normal) {
        double place = (Math.max(-REACH, Math.min(normal, REACH)) + REACH) * POINTS_PER_UNIT;
        int node = (int) place;
        return spots[node] + (place - node) * (spots[node + 1] - spots[node]);
    }

    private static double score(int node) {
        return (double) node / POINTS_PER_UNIT - REACH;
    }
}
