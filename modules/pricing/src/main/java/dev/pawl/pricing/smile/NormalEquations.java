package dev.pawl.pricing.smile;

import java.util.Arrays;

/**
 * A weighted sum of squared residuals, with the Gauss-Newton equations of its minimum. Each residual depends on a few
 * neighbouring unknowns, so the matrix is kept by its envelope: each row from its first entry to the diagonal.
 */
final class NormalEquations {
    private final int band;

    /** The entry in row i and column j is at {@code band + j - i}. */
    private final double[][] rows;

    private final int[] firstColumns;
    private final double[] gradient;
    private double cost;

    /** No residual may join unknowns that are more than {@code band} apart. */
    NormalEquations(int size, int band) {
        this.band = band;
        rows = new double[size][band + 1];
        firstColumns = new int[size];
        gradient = new double[size];
        Arrays.setAll(firstColumns, i -> i);
    }

    void clear() {
        for (int i = 0; i < rows.length; i++) {
            Arrays.fill(rows[i], band + firstColumns[i] - i, band + 1, 0);
            firstColumns[i] = i;
        }
        Arrays.fill(gradient, 0);
        cost = 0;
    }

    double cost() {
        return cost;
    }

    /** A residual whose derivatives in the unknowns from {@code first} are {@code slopes}. */
    void add(double weight, double residual, int first, double[] slopes) {
        cost += weight * residual * residual;
        addSlopes(weight, residual, first, slopes);
    }

    /** One that also falls by {@code scale} times {@code earlierSlopes} in some earlier unknowns. */
    void addDifference(
            double weight,
            double residual,
            int first,
            double[] slopes,
            double scale,
            int earlier,
            double[] earlierSlopes) {
        add(weight, residual, first, slopes);
        addSlopes(weight * scale * scale, -residual / scale, earlier, earlierSlopes);
        for (int i = 0; i < slopes.length; i++) {
            firstColumns[first + i] = Math.min(firstColumns[first + i], earlier);
            for (int j = 0; j < earlierSlopes.length; j++) {
                rows[first + i][band + earlier + j - first - i] -= weight * scale * slopes[i] * earlierSlopes[j];
            }
        }
    }

    /** The change in the unknowns that minimises the cost, by Cholesky's method. It overwrites the matrix. */
    double[] step() {
        double[] step = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double known = -gradient[i];
            double pivot = row[band];
            for (int j = firstColumns[i]; j < i; j++) {
                double[] above = rows[j];
                double sum = row[band + j - i];
                for (int k = Math.max(firstColumns[i], firstColumns[j]); k < j; k++) {
                    sum -= row[band + k - i] * above[band + k - j];
                }
                sum /= above[band];
                row[band + j - i] = sum;
                pivot -= sum * sum;
                known -= sum * step[j];
            }
            row[band] = Math.sqrt(Math.max(pivot, 1e-14 * row[band]));
            step[i] = known / row[band];
        }
        for (int i = rows.length - 1; i >= 0; i--) {
            step[i] /= rows[i][band];
            for (int j = firstColumns[i]; j < i; j++) {
                step[j] -= rows[i][band + j - i] * step[i];
            }
        }
        return step;
    }

    private void addSlopes(double weight, double residual, int first, double[] slopes) {
        for (int i = 0; i < slopes.length; i++) {
            double weighted = weight * slopes[i];
            double[] row = rows[first + i];
            gradient[first + i] += weighted * residual;
            firstColumns[first + i] = Math.min(firstColumns[first + i], first);
            for (int j = 0; j <= i; j++) {
                row[band + j - i] += weighted * slopes[j];
            }
        }
    }
}
