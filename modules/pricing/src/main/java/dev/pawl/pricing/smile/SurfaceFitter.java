package dev.pawl.pricing.smile;

import dev.pawl.domain.Check;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits one spline to each expiry's quotes, all together, so that the surface has no butterfly or calendar arbitrage. It
 * is penalised least squares (Eilers and Marx, 1996) by the Gauss-Newton method. The penalty on arbitrage is stiffened
 * until none is left, so quotes that have none are met as closely as their spreads or their noise call for.
 */
public final class SurfaceFitter {
    private static final double FIRST_STIFFNESS = 100;
    private static final double LAST_STIFFNESS = 1e13;
    private static final double STIFFENING = 20;
    private static final int MAX_ROUNDS = 16;
    private static final int OUTLIER_ROUNDS = 8;
    private static final int MAX_ITERATIONS = 15;

    /** An iteration that gains less than this share of the cost is the last at its stiffness. */
    private static final double SMALL_GAIN = 1e-3;

    private final List<SmileObjective> smiles = new ArrayList<>();
    private final List<ArbitrageBounds> bounds = new ArrayList<>();
    private final NormalEquations equations;
    private double[] coefficients;

    /** Whether the coefficients last evaluated have no arbitrage. */
    private boolean isMet;

    private SurfaceFitter(List<SmileQuotes> expiries) {
        int size = 0;
        int band = 0;
        SmileObjective earlier = null;
        for (SmileQuotes quotes : expiries) {
            Check.that(earlier == null || quotes.time() > earlier.time, "expiries", "must ascend");
            SmileObjective smile = new SmileObjective(quotes, size);
            smiles.add(smile);
            bounds.add(new ArbitrageBounds(smile, earlier));
            size += smile.basis.size();
            band = Math.max(band, smile.basis.size() + (earlier == null ? 0 : earlier.basis.size()));
            earlier = smile;
        }
        equations = new NormalEquations(size, band);
        coefficients = new double[size];
        Arrays.fill(coefficients, 1);
    }

    /** {@code expiries} ascend strictly, and there is at least one. The same quotes always give the same surface. */
    public static SmoothSurface fit(List<SmileQuotes> expiries) {
        return new SurfaceFitter(expiries).fit();
    }

    private SmoothSurface fit() {
        minimise(0);
        boolean isNoisy = false;
        for (SmileObjective smile : smiles) {
            isNoisy |= smile.allowForNoise(coefficients);
        }
        if (isNoisy) {
            minimise(0);
        }
        for (int round = 0; round < OUTLIER_ROUNDS && discountOutliers(); round++) {
            minimise(0);
        }
        double stiffness = FIRST_STIFFNESS;
        boolean isFree = false;
        for (int round = 0; round < MAX_ROUNDS && !isFree; round++) {
            minimise(stiffness);
            boolean isSettled = round >= OUTLIER_ROUNDS || !discountOutliers();
            isFree = !watchGaps() && isMet && isSettled;
            stiffness = isMet ? stiffness : Math.min(stiffness * STIFFENING, LAST_STIFFNESS);
        }
        for (double share = 1.0 / 4096; share <= 1 && !isFree; share *= 2) {
            flatten(share);
            evaluate(coefficients, stiffness);
            isFree = !watchGaps() && isMet;
        }
        return new SmoothSurface(
                smiles.stream().map(smile -> smile.spline(coefficients)).toList());
    }

    private boolean watchGaps() {
        boolean hasGaps = false;
        for (ArbitrageBounds each : bounds) {
            hasGaps |= each.watchGaps(coefficients);
        }
        return hasGaps;
    }

    /** The last resort, where the iteration stalls: a step towards flat smiles whose variance rises with time. */
    private void flatten(double share) {
        int at = 0;
        double level = 0;
        double time = 0;
        for (SmileObjective smile : smiles) {
            level = Math.max(smile.unit, level + smile.unit * (1 - time / smile.time) / 4);
            time = smile.time;
            for (int i = 0; i < smile.basis.size(); i++, at++) {
                coefficients[at] += share * (level / smile.unit - coefficients[at]);
            }
        }
    }

    private boolean discountOutliers() {
        boolean hasChanged = false;
        for (SmileObjective smile : smiles) {
            hasChanged |= smile.discountOutliers(coefficients);
        }
        return hasChanged;
    }

    private void minimise(double stiffness) {
        double cost = evaluate(coefficients, stiffness);
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double[] step = equations.step();
            double[] trial = new double[step.length];
            double reached = Double.POSITIVE_INFINITY;
            for (double length = 1; !(reached < cost) && length > 1e-4; length /= 3) {
                for (int i = 0; i < step.length; i++) {
                    trial[i] = coefficients[i] + length * step[i];
                }
                reached = evaluate(trial, stiffness);
            }
            if (!(reached < cost)) {
                evaluate(coefficients, stiffness);
                return;
            }
            coefficients = trial;
            if (cost - reached < SMALL_GAIN * cost) {
                return;
            }
            cost = reached;
        }
    }

    /** With no stiffness, arbitrage is not looked at. */
    private double evaluate(double[] at, double stiffness) {
        equations.clear();
        smiles.forEach(smile -> smile.addTo(equations, at));
        isMet = stiffness > 0;
        for (int i = 0; i < bounds.size() && stiffness > 0; i++) {
            isMet &= bounds.get(i).addTo(equations, at, stiffness);
        }
        return equations.cost();
    }
}
