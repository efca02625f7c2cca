package dev.pawl.pricing.heston;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * dS/S = (r - q) dt + L(S, t) √v dW, where v is Heston's variance: what a grid or a simulation needs of a stochastic vol
 * in one market. Times are years from now. Internal.
 *
 * @param leverage L; absent, it is one
 */
public record TwoFactorDiffusion(
        HestonParameters heston, @Nullable Leverage leverage) {
    /** Fills {@code out} with the variance of the log spot between two times at each spot, were v at its mean. */
    public void variances(double from, double to, double[] spots, double[] out) {
        if (leverage == null) {
            Arrays.fill(out, Math.max(heston.total(to) - heston.total(from), 0));
        } else {
            leverage.variances(from, to, spots, out);
        }
    }

    /** See {@link Leverage#misfit}; zero with no leverage. */
    public double misfit(double time) {
        return leverage == null ? 0 : leverage.misfit(time);
    }

    /** One step of a simulation. */
    public QuadraticExponential step(double from, double to) {
        return new QuadraticExponential(
                heston,
                to - from,
                leverage == null
                        ? null
                        : leverage.step(from, to, Math.max(heston.total(to) - heston.total(from), Double.MIN_NORMAL)));
    }
}
