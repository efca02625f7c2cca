package dev.pawl.analytics.simulation;

import dev.pawl.domain.Check;
import org.jspecify.annotations.Nullable;

/**
 * How a simulated market departs from the one that trades are priced in.
 *
 * @param realisedVol the vol of the diffusion; absent, the implied vol at the money
 * @param excessReturn the expected return above the risk-neutral drift
 * @param correlation for pairs that the market has none for
 */
public record Dynamics(
        @Nullable Double realisedVol,
        double excessReturn,
        @Nullable Double correlation,
        Jumps jumps) {
    /** The market moves as it is priced. */
    public static final Dynamics AS_PRICED = new Dynamics(null, 0, null, Jumps.NONE);

    /**
     * Merton's jumps, on top of the diffusion and independent for each symbol. The drift is adjusted for them.
     *
     * @param rate jumps in a year
     * @param mean of the log of a jump
     * @param deviation of the log of a jump
     */
    public record Jumps(double rate, double mean, double deviation) {
        public static final Jumps NONE = new Jumps(0, 0, 0);

        public Jumps {
            Check.that(rate >= 0 && rate <= 1_000, "--jump-rate", "must lie between 0 and 1000");
            Check.rate(mean, "--jump-mean");
            Check.vol(deviation, "--jump-deviation");
        }
    }

    public Dynamics {
        if (realisedVol != null) {
            Check.vol(realisedVol, "--realised-vol");
        }
        Check.rate(excessReturn, "--excess-return");
        Check.that(correlation == null || Math.abs(correlation) <= 1, "--correlation", "must lie between -1 and 1");
    }
}
