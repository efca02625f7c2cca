package dev.pawl.pricing.grid.boundary;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Arrays;

/**
 * One finite-difference solve on a grid that starts at the exercise boundary. The unknown is the early-exercise
 * premium, which has no kink at the strike. Distance from the boundary is in standard deviations of the time left, and
 * steps are even in the root of that time, so the grid fits the solution from the first step on.
 */
final class FrontFixing {
    private static final int MAX_ROUNDS = 60;

    /**
     * In standard deviations: the Newton step that counts as converged, the longest step, and the bump for the slope.
     */
    private static final double CONVERGED_STEP = 1e-7;

    private static final double LONGEST_STEP = 0.5;
    private static final double SLOPE_BUMP = 2e-3;

    private static final double ROUNDING = 1e-14;

    private final StoppingProblem problem;
    private final int nodes;
    private final double spacing;
    private final double rootStep;
    private final double[] carried;
    private double[] premium;
    private double[] next;
    private double logBoundary;
    private double earlierLogBoundary;

    FrontFixing(StoppingProblem problem, int steps, int nodes) {
        this.problem = problem;
        this.nodes = nodes;
        double root = Math.sqrt(problem.expiry());
        double towards = problem.sign() * problem.drift() / problem.vol() + problem.vol() / 2;
        spacing = (7 + Math.max(towards, 0) * root) / nodes;
        rootStep = root / steps;
        carried = new double[nodes + 1];
        premium = new double[nodes + 1];

        next = new double[nodes + 1];
        logBoundary = problem.logLimit();
        earlierLogBoundary = logBoundary;
        for (int step = 1; step <= steps; step++) {
            advance(step);
        }
    }

    double boundary() {
        return Math.exp(logBoundary);
    }

    /** The premium and its spot derivatives, continued a little past the boundary. */
    PriceProfile.Point premium(double spot) {
        double deviation = problem.vol() * Math.sqrt(problem.expiry());
        double distance = -problem.sign() * (Math.log(spot) - logBoundary) / deviation;
        if (distance > nodes * spacing) {
            return new PriceProfile.Point(0, 0, 0);
        }
        double[] distances = new double[nodes + 1];
        Arrays.setAll(distances, i -> i * spacing);
        PriceProfile.Point point = GridInterpolator.read(distances, premium, 0, nodes, distance);
        double slope = -problem.sign() * point.delta() / deviation;
        return new PriceProfile.Point(
                point.price(), slope / spot, (point.gamma() / (deviation * deviation) - slope) / (spot * spot));
    }

    /** Newton's method on the boundary; the premium is linear given the boundary, and is eliminated exactly. */
    private void advance(int step) {
        Cancellation.check();
        double deviation = problem.vol() * step * rootStep;
        double left = step * rootStep * step * rootStep;
        double guess = step == 1
                ? logBoundary + problem.sign() * deviation * problem.guess(left)
                : 2 * logBoundary - earlierLogBoundary;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double nudged = pastingGap(step, guess + SLOPE_BUMP * deviation);
            double gap = pastingGap(step, guess);
            double move = -gap * SLOPE_BUMP / (nudged - gap);
            if (Math.abs(move) < CONVERGED_STEP || Math.abs(gap) < ROUNDING * Math.max(Math.exp(guess), 1) / spacing) {
                double[] spare = premium;
                premium = next;
                next = spare;
                earlierLogBoundary = logBoundary;
                logBoundary = guess;
                return;
            }
            guess += deviation * Math.max(-LONGEST_STEP, Math.min(move, LONGEST_STEP));
        }
        throw new UnpriceableException("body-fitted: Newton's method did not find the boundary");
    }

    /** Takes a Crank-Nicolson step to a trial boundary, and says by how much delta then jumps there. */
    private double pastingGap(int step, double trial) {
        int sign = problem.sign();
        double vol = problem.vol();
        double root = step * rootStep;
        double middle = root - rootStep / 2;
        double boundary = Math.exp(trial);
        PriceAndGreeks european = problem.european(boundary, root * root);
        double speed = (trial - logBoundary) / rootStep;
        double slide = -sign * (2 * middle * (problem.drift() - vol * vol / 2) + speed) / vol;
        // From nothing the premium grows as a known power of the root of time, which a midpoint would miss.
        double weight = step > 1 ? rootStep / (2 * middle) : 1.0 / (problem.logLimit() == 0 ? 2 : 3);
        double spread = weight / (spacing * spacing);
        double own = 2 * spread + 2 * weight * problem.rate() * middle * middle;

        double carry = 0;
        double rest = 0;
        for (int i = nodes - 1; i > 0; i--) {
            double drift = weight * (slide + i * spacing) / (2 * spacing);
            double below = spread - drift;
            double above = spread + drift;
            double known = below * premium[i - 1] + (1 - own) * premium[i] + above * premium[i + 1];
            double inverse = 1 / (1 + own - above * carry);
            carry = below * inverse;
            rest = (known + above * rest) * inverse;
            carried[i] = carry;
            next[i] = rest;
        }
        next[0] = sign * (boundary - 1) - european.price();
        for (int i = 1; i < nodes; i++) {
            next[i] += carried[i] * next[i - 1];
        }
        double slope = (-3 * next[0] + 4 * next[1] - next[2]) / (2 * spacing);
        return slope + sign * vol * root * boundary * (sign - european.delta());
    }
}
