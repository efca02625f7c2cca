package dev.pawl.analytics.simulation;

import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.QuadraticExponential;
import dev.pawl.pricing.heston.TwoFactorDiffusion;

/** One simulated underlying's variance under Heston, and the returns that go with it. Not thread-safe. */
final class HestonWalk {
    /** In years. Over a longer step the scheme's bias would show. */
    static final double LONGEST_STEP = 1.0 / 64;

    private final TwoFactorDiffusion diffusion;
    private final QuadraticExponential.Columns state = new QuadraticExponential.Columns(1);

    HestonWalk(HestonParameters heston) {
        diffusion = new TwoFactorDiffusion(heston, null);
        state.variances[0] = heston.v0();
    }

    /** The log return over its expected growth, from the spot's standard normal and one of the variance's own. */
    double step(double years, double shock, double ownShock) {
        double[] logReturn = new double[1];
        diffusion
                .step(0, years)
                .advance(new double[1], new double[] {shock}, new double[] {ownShock}, state, logReturn, new double[1]);
        return logReturn[0];
    }
}
