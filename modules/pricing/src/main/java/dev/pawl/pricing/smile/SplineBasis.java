package dev.pawl.pricing.smile;

import java.util.Arrays;

/** The cubic B-splines on some knots (de Boor, 1978), continued as straight lines beyond the first and the last. */
final class SplineBasis {
    /** With three more at each end. */
    private final double[] knots;

    /** What the four coefficients from {@code first} each add to a spline and its derivatives, at {@code x}. */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and never changed once made
    record Stencil(double x, int first, double[] value, double[] slope, double[] curvature) {
        double times(double[] weights, double[] coefficients) {
            return weights[0] * coefficients[first]
                    + weights[1] * coefficients[first + 1]
                    + weights[2] * coefficients[first + 2]
                    + weights[3] * coefficients[first + 3];
        }
    }

    private final int offset;

    /** The coefficients are those from {@code offset} of some longer array. */
    SplineBasis(double[] inner, int offset) {
        this.offset = offset;
        int last = inner.length - 1;
        knots = new double[last + 7];
        Arrays.setAll(
                knots,
                i -> i < 3
                        ? inner[0] - (3 - i) * (inner[1] - inner[0])
                        : i > last + 3 ? inner[last] + (i - 3 - last) * (inner[last] - inner[last - 1]) : inner[i - 3]);
    }

    int size() {
        return knots.length - 4;
    }

    Stencil at(double x) {
        double inside = Math.max(knots[3], Math.min(x, knots[size()]));
        int found = Arrays.binarySearch(knots, inside);
        int cell = Math.min(found >= 0 ? found : -found - 2, size() - 1);
        double[] linear = raised(new double[] {1}, cell, inside);
        double[] quadratic = raised(linear, cell, inside);
        double[] value = raised(quadratic, cell, inside);
        double[] slope = derivative(quadratic, cell);
        for (int i = 0; i < value.length; i++) {
            value[i] += slope[i] * (x - inside);
        }
        return new Stencil(
                x,
                offset + cell - 3,
                value,
                slope,
                x == inside ? derivative(derivative(linear, cell), cell) : new double[4]);
    }

    /** The splines of the next degree, by the recurrence of Cox and de Boor. */
    private double[] raised(double[] lower, int cell, double x) {
        int degree = lower.length;
        double[] next = new double[degree + 1];
        for (int i = 0; i < degree; i++) {
            double left = knots[cell - degree + 1 + i];
            double share = (x - left) / (knots[cell + 1 + i] - left);
            next[i] += (1 - share) * lower[i];
            next[i + 1] += share * lower[i];
        }
        return next;
    }

    /** The derivatives of the splines of the next degree. */
    private double[] derivative(double[] lower, int cell) {
        int degree = lower.length;
        double[] next = new double[degree + 1];
        for (int i = 0; i < degree; i++) {
            double term = degree * lower[i] / (knots[cell + 1 + i] - knots[cell - degree + 1 + i]);
            next[i] -= term;
            next[i + 1] += term;
        }
        return next;
    }
}
