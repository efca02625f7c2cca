package dev.pawl.analytics.simulation;

import dev.pawl.domain.Check;
import dev.pawl.domain.event.ModelChoice;
import org.jspecify.annotations.Nullable;

/**
 * How a simulated market departs from the one that trades are priced in.
 *
 * @param realisedVol the vol of the diffusion; absent, the implied vol at the money
 * @param excessReturn the expected return above the risk-neutral drift
 * @param correlation for pairs that the market has none for
 * @param variance Heston's, in place of a fixed vol; absent, an underlying whose model is Heston takes that model's
 */
public record Dynamics(
        @Nullable Double realisedVol,
        double excessReturn,
        @Nullable Double correlation,
        Jumps jumps,
        @Nullable Variance variance) {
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

    /** Heston's variance: dv = κ(θ - v) dt + ξ √v dZ from {@code v0}, where Z has correlation ρ with the spot. */
    public record Variance(double v0, double kappa, double theta, double xi, double rho) {
        public Variance {
            ModelChoice.checkHeston(v0, kappa, theta, xi, rho);
        }
    }

    /** With no stochastic variance of its own. */
    public Dynamics(@Nullable Double realisedVol, double excessReturn, @Nullable Double correlation, Jumps jumps) {
        this(realisedVol, excessReturn, correlation, jumps, null);
    }

    public Dynamics {
        Check.that(
                variance == null || realisedVol == null,
                "--heston",
                "sets the vol, so it cannot go with --realised-vol");
        if (realisedVol != null) {
            Check.vol(realisedVol, "--realised-vol");
        }
        Check.rate(excessReturn, "--excess-return");
        Check.that(correlation == null || Math.abs(correlation) <= 1, "--correlation", "must lie between -1 and 1");
    }
}
