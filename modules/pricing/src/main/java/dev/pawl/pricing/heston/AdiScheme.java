package dev.pawl.pricing.heston;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Time steps of the two-factor diffusion equation in a price x and the variance ratio y of a {@link VarianceMesh}, by
 * the modified Craig-Sneyd scheme of in 't Hout and Welfert (2009). Values are held by x and then by y. The same steps,
 * transposed, carry probabilities forward. Not thread-safe. Internal.
 */
public final class AdiScheme {
    private static final double THETA = 1.0 / 3;

    private final HestonParameters heston;
    private final double[] ratios;
    private final int rows;
    private final int columns;
    private final Bands slopeInX;
    private final Bands curvatureInX;
    private final Bands slopeInY;
    private final Bands curvatureInY;

    // One step's operator is: y diffusion + drift in x, reversion in y, and the product of the two cross terms.
    private final Bands diffusion;
    private final Bands drift;
    private final Bands reversion;
    private final Bands crossInX;
    private final Bands crossInY;

    private final double[][] first;
    private final double[][] change;
    /** The factors of the implicit systems: in x for each y, and in y. */
    private final double[][] pivots;

    private final double[][] uppers;
    private final Bands factorsInY;
    private final double[] zeros;
    private boolean isTransposed;

    /** The weight that the factors are for; zero if they are of another operator. */
    private double factorised;

    public AdiScheme(HestonParameters heston, double[] prices, double[] ratios) {
        this.heston = heston;
        this.ratios = ratios;
        rows = prices.length;
        columns = ratios.length;
        slopeInX = Bands.slope(prices);
        curvatureInX = Bands.halfCurvature(prices);
        slopeInY = Bands.slope(ratios);
        curvatureInY = Bands.halfCurvature(ratios);
        diffusion = new Bands(rows);
        drift = new Bands(rows);
        crossInX = new Bands(rows);
        reversion = new Bands(columns);
        crossInY = new Bands(columns);
        factorsInY = new Bands(columns);
        first = new double[rows][columns];
        change = new double[rows][columns];
        pivots = new double[rows][columns];
        uppers = new double[rows][columns];

        zeros = new double[columns];
    }

    /**
     * Sets the operator of the step between two times.
     *
     * @param variances of each x over the step, at y = 1, in the units of x squared
     * @param drifts of each x over the step
     */
    public void prepare(double from, double to, double[] variances, double[] drifts) {
        isTransposed = false;
        factorised = 0;
        for (int i = 0; i < rows; i++) {
            diffusion.set(i, variances[i], curvatureInX);
            drift.set(i, drifts[i], slopeInX);
            crossInX.set(i, i == 0 || i == rows - 1 ? 0 : Math.sqrt(variances[i]), slopeInX);
        }
        double perMean = (to - from) / heston.mean((from + to) / 2);
        double pull = heston.kappa() * heston.theta() * perMean;
        double spread = heston.xi() * heston.xi() * perMean;
        for (int j = 0; j < columns; j++) {
            double y = ratios[j];
            reversion.set(
                    j,
                    pull * (1 - y) * slopeInY.below[j] + spread * y * curvatureInY.below[j],
                    pull * (1 - y) * slopeInY.above[j] + spread * y * curvatureInY.above[j]);
            // The variance stops diffusing at the ends, and so cannot be correlated there.
            crossInY.set(j, j == 0 || j == columns - 1 ? 0 : heston.rho() * Math.sqrt(spread) * y, slopeInY);
        }
    }

    /** Turns the prepared operator into its adjoint, which moves the probabilities of the nodes forward in time. */
    void transpose() {
        isTransposed = true;
        factorised = 0;
        List.of(diffusion, drift, reversion, crossInX, crossInY).forEach(Bands::transpose);
    }

    /**
     * Takes the prepared step, which may be taken for any number of functions.
     *
     * @param source what is added to each value over the step, besides what the equation gives
     * @param floors if present, what the values may not end below. The source is then what holds them up, as in Ikonen
     *     and Toivanen (2004): it comes in as a guess, is revised after each of the step's two stages, and is left for
     *     the next step.
     * @param isDamped whether to take a first-order implicit step, which smooths a jump
     */
    public void step(double[][] values, double[][] source, double @Nullable [][] floors, boolean isDamped) {
        double theta = isDamped ? 1 : THETA;
        if (factorised != theta) {
            factorise(theta);
            factorised = theta;
        }
        apply(values, 1, 1, source, first);
        solve(theta, first, change);
        if (!isDamped) {
            if (floors != null) {
                holdUp(values, source, floors);
            }
            apply(change, 0.5, 0.5 - THETA, first, first);
            solve(theta, first, change);
        }
        if (floors != null) {
            holdUp(values, source, floors);
        }
        for (int i = 0; i < rows; i++) {
            double[] row = values[i];
            double[] gain = change[i];
            for (int j = 0; j < columns; j++) {
                row[j] += gain[j];
            }
        }
    }

    private void holdUp(double[][] values, double[][] source, double[][] floors) {
        for (int i = 0; i < rows; i++) {
            double[] row = values[i];
            double[] floor = floors[i];
            double[] lift = source[i];
            double[] gain = change[i];
            double[] explicit = first[i];
            for (int j = 0; j < columns; j++) {
                double more = Math.max(floor[j] - row[j] - gain[j], -lift[j]);
                lift[j] += more;
                gain[j] += more;
                explicit[j] += more;
            }
        }
    }

    /** Sets {@code out} to {@code base} plus these multiples of the cross term and of the other terms. */
    private void apply(double[][] values, double ofCross, double ofRest, double[][] base, double[][] out) {
        for (int i = 0; i < rows; i++) {
            apply(i, values, ofCross, ofRest, base[i], out[i]);
        }
    }

    /** One pass with its neighbours in registers. Rows are too short for several vectorised passes to be quicker. */
    private void apply(int i, double[][] values, double ofCross, double ofRest, double[] base, double[] out) {
        double[] lower = i == 0 ? zeros : values[i - 1];
        double[] here = values[i];
        double[] upper = i == rows - 1 ? zeros : values[i + 1];
        double a0 = diffusion.below[i];
        double a1 = diffusion.centre[i];
        double a2 = diffusion.above[i];
        double b0 = drift.below[i];
        double b1 = drift.centre[i];
        double b2 = drift.above[i];
        double c0 = ofCross * crossInX.below[i];
        double c1 = ofCross * crossInX.centre[i];
        double c2 = ofCross * crossInX.above[i];
        double lastLevel = 0;
        double lastSlope = 0;
        double slope = c0 * lower[0] + c1 * here[0] + c2 * upper[0];
        for (int j = 0; j < columns; j++) {
            // The last column has no weight on the one above it.
            int next = Math.min(j + 1, columns - 1);
            double down = lower[j];
            double level = here[j];
            double up = upper[j];
            double nextSlope = c0 * lower[next] + c1 * here[next] + c2 * upper[next];
            double rest = ratios[j] * (a0 * down + a1 * level + a2 * up)
                    + (b0 * down + b1 * level + b2 * up)
                    + (reversion.below[j] * lastLevel + reversion.centre[j] * level + reversion.above[j] * here[next]);
            out[j] = base[j]
                    + ofRest * rest
                    + (crossInY.below[j] * lastSlope + crossInY.centre[j] * slope + crossInY.above[j] * nextSlope);
            lastLevel = level;
            lastSlope = slope;
            slope = nextSlope;
        }
    }

    private void factorise(double theta) {
        for (int i = 0; i < rows; i++) {
            double[] pivot = pivots[i];
            double[] upper = uppers[i];
            double[] previous = i == 0 ? zeros : uppers[i - 1];
            double a0 = theta * diffusion.below[i];
            double a1 = theta * diffusion.centre[i];
            double a2 = theta * diffusion.above[i];
            double b0 = theta * drift.below[i];
            double b1 = 1 - theta * drift.centre[i];
            double b2 = theta * drift.above[i];
            for (int j = 0; j < columns; j++) {
                double y = ratios[j];
                pivot[j] = 1 / (b1 - a1 * y - (a0 * y + b0) * previous[j]);
                upper[j] = (a2 * y + b2) * pivot[j];
            }
        }
        double previous = 0;
        for (int j = 0; j < columns; j++) {
            double pivot = 1 / (1 - theta * (reversion.centre[j] + reversion.below[j] * previous));
            previous = theta * reversion.above[j] * pivot;
            factorsInY.below[j] = theta * reversion.below[j] * pivot;
            factorsInY.centre[j] = pivot;
            factorsInY.above[j] = previous;
        }
    }

    /** The adjoint must take the two directions in the opposite order, or it is unstable where the variance is zero. */
    private void solve(double theta, double[][] given, double[][] out) {
        if (isTransposed) {
            for (int i = 0; i < rows; i++) {
                System.arraycopy(given[i], 0, out[i], 0, columns);
            }
            solveInY(out);
            solveInX(theta, out, out);
        } else {
            solveInX(theta, given, out);
            solveInY(out);
        }
    }

    /** The Thomas algorithm, for all y at once. */
    private void solveInX(double theta, double[][] given, double[][] out) {
        for (int i = 0; i < rows; i++) {
            double[] row = out[i];
            double[] right = given[i];
            double[] pivot = pivots[i];
            double[] previous = i == 0 ? zeros : out[i - 1];
            double a0 = theta * diffusion.below[i];
            double b0 = theta * drift.below[i];
            for (int j = 0; j < columns; j++) {
                row[j] = (right[j] + (a0 * ratios[j] + b0) * previous[j]) * pivot[j];
            }
        }
        for (int i = rows - 2; i >= 0; i--) {
            double[] row = out[i];
            double[] next = out[i + 1];
            double[] upper = uppers[i];
            for (int j = 0; j < columns; j++) {
                row[j] += upper[j] * next[j];
            }
        }
    }

    private void solveInY(double[][] out) {
        for (int i = 0; i < rows; i += 2) {
            solveInY(out[i], i + 1 < rows ? out[i + 1] : zeros);
        }
    }

    /** Two rows at a time, since each element of one must wait for the element before it. */
    private void solveInY(double[] one, double[] other) {
        double[] below = factorsInY.below;
        double[] pivot = factorsInY.centre;
        double[] above = factorsInY.above;
        double lastOfOne = 0;
        double lastOfOther = 0;
        for (int j = 0; j < columns; j++) {
            lastOfOne = one[j] * pivot[j] + below[j] * lastOfOne;
            lastOfOther = other[j] * pivot[j] + below[j] * lastOfOther;
            one[j] = lastOfOne;
            other[j] = lastOfOther;
        }
        for (int j = columns - 2; j >= 0; j--) {
            lastOfOne = one[j] + above[j] * lastOfOne;
            lastOfOther = other[j] + above[j] * lastOfOther;
            one[j] = lastOfOne;
            other[j] = lastOfOther;
        }
    }
}
