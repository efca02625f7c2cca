package dev.pawl.pricing.smile;

import java.util.Arrays;

/** One expiry's total variance: a natural cubic spline in moneyness, and linear beyond its knots. Immutable. */
public final class SmileSpline {
    private final double time;
    private final double[] knots;
    private final double[] values;
    private final double[] curvatures;

    /** Through at least two points at ascending knots. It keeps the arrays. */
    public SmileSpline(double time, double[] knots, double[] values) {
        this.time = time;
        this.knots = knots;
        this.values = values;
        int last = knots.length - 1;
        curvatures = new double[last + 1];
        double[] carried = new double[last + 1];
        for (int i = 1; i < last; i++) {
            double before = knots[i] - knots[i - 1];
            double after = knots[i + 1] - knots[i];
            double bend = 6 * ((values[i + 1] - values[i]) / after - (values[i] - values[i - 1]) / before);
            double pivot = 2 * (before + after) - before * carried[i - 1];
            carried[i] = after / pivot;
            curvatures[i] = (bend - before * curvatures[i - 1]) / pivot;
        }
        for (int i = last - 1; i > 0; i--) {
            curvatures[i] -= carried[i] * curvatures[i + 1];
        }
    }

    public double time() {
        return time;
    }

    public double[] knots() {
        return knots.clone();
    }

    public TotalVariance at(double moneyness) {
        double inside = Math.max(knots[0], Math.min(moneyness, knots[knots.length - 1]));
        int found = Arrays.binarySearch(knots, inside);
        int i = Math.min(found >= 0 ? found : -found - 2, knots.length - 2);
        double width = knots[i + 1] - knots[i];
        double x = inside - knots[i];
        double third = (curvatures[i + 1] - curvatures[i]) / width;
        double first = (values[i + 1] - values[i]) / width - width * (2 * curvatures[i] + curvatures[i + 1]) / 6;
        double slope = first + x * (curvatures[i] + x * third / 2);
        return new TotalVariance(
                values[i] + x * (first + x * (curvatures[i] / 2 + x * third / 6)) + slope * (moneyness - inside),
                slope,
                curvatures[i] + x * third);
    }
}
