package dev.pawl.pricing.heston;

/** A tridiagonal matrix, most often a difference formula on uneven nodes. Its arrays are filled in place. */
final class Bands {
    final double[] below;
    final double[] centre;
    final double[] above;

    Bands(int size) {
        below = new double[size];
        centre = new double[size];
        above = new double[size];
    }

    /** The first derivative: central, and one-sided at the two ends. */
    static Bands slope(double[] nodes) {
        int last = nodes.length - 1;
        Bands bands = new Bands(nodes.length);
        for (int i = 1; i < last; i++) {
            double down = nodes[i] - nodes[i - 1];
            double up = nodes[i + 1] - nodes[i];
            bands.set(i, -up / (down * (down + up)), down / (up * (down + up)));
        }
        bands.set(0, 0, 1 / (nodes[1] - nodes[0]));
        bands.set(last, -1 / (nodes[last] - nodes[last - 1]), 0);
        return bands;
    }

    /** Half the second derivative, which is taken as zero at the two ends. */
    static Bands halfCurvature(double[] nodes) {
        Bands bands = new Bands(nodes.length);
        for (int i = 1; i < nodes.length - 1; i++) {
            double span = nodes[i + 1] - nodes[i - 1];
            bands.set(i, 1 / ((nodes[i] - nodes[i - 1]) * span), 1 / ((nodes[i + 1] - nodes[i]) * span));
        }
        return bands;
    }

    /** Sets a row that sums to zero. */
    void set(int row, double toBelow, double toAbove) {
        below[row] = toBelow;
        centre[row] = -toBelow - toAbove;
        above[row] = toAbove;
    }

    /** Sets a row to a multiple of another matrix's. */
    void set(int row, double factor, Bands other) {
        set(row, factor * other.below[row], factor * other.above[row]);
    }

    void transpose() {
        for (int i = 1; i < below.length; i++) {
            double swapped = below[i];
            below[i] = above[i - 1];
            above[i - 1] = swapped;
        }
    }
}
