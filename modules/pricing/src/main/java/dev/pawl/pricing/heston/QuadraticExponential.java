package dev.pawl.pricing.heston;

import dev.pawl.pricing.math.Normal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One time step of the spot and Heston's variance on a block of paths, by the quadratic-exponential scheme of Andersen
 * (2008) with its martingale correction.  The
 * usual case runs in loops with no branches, which the compiler vectorises. Immutable. Internal.
 */
public final class QuadraticExponential {
    /** Above this squared coefficient of variation, the next variance is drawn as a mass at zero and an exponential. */
    private static final double SWITCH = 1.5;

    /** The state of a block of paths, and working columns for it. Not thread-safe. */
    public static final class Columns {
        /** Each path's variance, which a step moves on. */
        public final double[] variances;

        private final double[] leverages;
        private final double[] places;
        private final double[] shocks;
        private final double[] means;
        private final double[] dispersions;
        private final double[] loadings;
        private final double[] surprises;
        private final double[] corrections;

        public Columns(int paths) {
            variances = new double[paths];

            leverages = new double[paths];
            places = new double[paths];
            shocks = new double[paths];
            means = new double[paths];
            dispersions = new double[paths];
            loadings = new double[paths];
            surprises = new double[paths];
            corrections = new double[paths];
        }
    }

    private final @Nullable LeverageStep leverage;
    private final double rho;
    private final double uncorrelated;
    private final double decay;
    private final double pull;
    private final double spread;

    /** The integral of the variance is taken as {@code weight} times the sum of its two ends, plus {@code rest}. */
    private final double weight;

    private final double rest;
    /** The spot's shock for each unit by which the variance misses its mean. */
    private final double perSurprise;

    QuadraticExponential(HestonParameters heston, double years, @Nullable LeverageStep leverage) {
        this.leverage = leverage;

        rho = heston.rho();
        uncorrelated = Math.sqrt(1 - rho * rho);
        decay = Math.exp(-heston.kappa() * years);
        pull = heston.theta() * heston.kappa() * heston.duration(years);
        spread = heston.xi() * heston.xi() * heston.duration(years);
        weight = heston.duration(years) / (1 + decay);
        rest = heston.theta() * Math.max(years - 2 * weight, 0);
        perSurprise = rho * (1 + heston.kappa() * weight) / heston.xi();
    }

    /**
     * Fills {@code out} with each path's log return over its expected growth, and moves its variance on.
     *
     * @param shocks the spot's standard normals, which carry its correlation with other underlyings
     * @param ownShocks independent ones, for the part of the variance's shock that the spot does not share
     * @param realised is given the variance of each log return, along the path that its variance took
     */
    public void advance(
            double[] spots, double[] shocks, double[] ownShocks, Columns paths, double[] out, double[] realised) {
        if (leverage == null) {
            Arrays.fill(paths.leverages, 1);
        } else {
            leverage.start(spots, paths.places, paths.leverages);
        }
        for (int p = 0; p < out.length; p++) {
            paths.shocks[p] = rho * shocks[p] + uncorrelated * ownShocks[p];
            out[p] = uncorrelated * shocks[p] - rho * ownShocks[p];
        }
        moments(paths);
        drawQuadratic(paths);
        for (int p = 0; p < out.length; p++) {
            if (paths.dispersions[p] > SWITCH
                    || Math.abs(paths.loadings[p] * paths.means[p] * paths.dispersions[p]) > 0.1) {
                drawExactly(paths, p);
            }
        }
        logReturns(paths, out, realised);
        if (leverage != null) {
            leverage.follow(paths.places, out, realised);
        }
    }

    private void moments(Columns paths) {
        double[] variances = paths.variances;
        double[] means = paths.means;
        double[] dispersions = paths.dispersions;
        for (int p = 0; p < means.length; p++) {
            double mean = variances[p] * decay + pull;
            means[p] = mean;
            dispersions[p] = spread * (mean - pull / 2) / (mean * mean);
        }
        double[] leverages = paths.leverages;
        double[] loadings = paths.loadings;
        double drag = rho * rho * weight / 2;
        for (int p = 0; p < loadings.length; p++) {
            loadings[p] = leverages[p] * (perSurprise - drag * leverages[p]);
        }
    }

    /** The next variance is m (√(1 - c) + √c Z)², and the correction a series in x = 2 loading m c. */
    private static void drawQuadratic(Columns paths) {
        double[] shares = paths.corrections;
        double[] dispersions = paths.dispersions;
        for (int p = 0; p < shares.length; p++) {
            double half = Math.min(dispersions[p], SWITCH) * 0.5;
            shares[p] = half / (1 + Math.sqrt(1 - half));
        }
        double[] surprises = paths.surprises;
        double[] shocks = paths.shocks;
        double[] means = paths.means;
        for (int p = 0; p < shares.length; p++) {
            double share = shares[p];
            double shock = shocks[p];
            surprises[p] = means[p] * (2 * Math.sqrt(share * (1 - share)) * shock + share * (shock * shock - 1));
        }
        double[] loadings = paths.loadings;
        for (int p = 0; p < shares.length; p++) {
            double exposure = loadings[p] * means[p];
            double x = 2 * exposure * shares[p];
            shares[p] = x * (exposure * (1 - shares[p]) / (1 - x) + x * (0.25 + x * (1.0 / 6 + x * (0.125 + x * 0.1))));
        }
    }

    /** A loading is cut where its exponential would have no mean, which takes a long step and a positive ρ. */
    private static void drawExactly(Columns paths, int p) {
        double mean = paths.means[p];
        double dispersion = paths.dispersions[p];
        double exposure = paths.loadings[p] * mean;
        if (dispersion > SWITCH) {
            double alive = 2 / (dispersion + 1);
            double tail = Normal.cdf(-paths.shocks[p]);
            exposure = Math.min(exposure, alive / 2);
            paths.surprises[p] = tail >= alive ? -mean : mean * (Math.log(alive / tail) / alive - 1);
            paths.corrections[p] = Math.log(1 + alive * exposure / (alive - exposure)) - exposure;
        } else {
            double share = dispersion / 2 / (1 + Math.sqrt(1 - dispersion / 2));
            exposure = Math.min(exposure, 0.25 / share);
            double x = 2 * exposure * share;
            paths.corrections[p] = x * exposure * (1 - share) / (1 - x) - (x + Math.log(1 - x)) / 2;
        }
        paths.loadings[p] = exposure / mean;
    }

    /** {@code out} comes in holding the shocks that are independent of the variance's. */
    private void logReturns(Columns paths, double[] out, double[] realised) {
        double[] variances = paths.variances;
        double[] means = paths.means;
        double[] surprises = paths.surprises;
        // Over a long step the variance's surprise explains less than all of its Brownian motion.
        double[] independent = paths.dispersions;
        double explained = perSurprise * perSurprise * spread;
        for (int p = 0; p < out.length; p++) {
            double expected = weight * (variances[p] + means[p]) + rest;
            independent[p] = Math.max(rho * rho * expected - explained * (means[p] - pull / 2), 0);
        }

        for (int p = 0; p < out.length; p++) {
            double next = Math.max(means[p] + surprises[p], 0);
            realised[p] = weight * (variances[p] + next) + rest;
            variances[p] = next;
        }
        double[] leverages = paths.leverages;
        for (int p = 0; p < out.length; p++) {
            double square = leverages[p] * leverages[p];
            independent[p] = square * (independent[p] + uncorrelated * uncorrelated * realised[p]);
            realised[p] *= square;
        }
        double[] loadings = paths.loadings;
        double[] corrections = paths.corrections;
        for (int p = 0; p < out.length; p++) {
            out[p] = Math.sqrt(independent[p]) * out[p]
                    - independent[p] * 0.5
                    + loadings[p] * surprises[p]
                    - corrections[p];
        }
    }
}
