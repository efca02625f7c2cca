package dev.pawl.pricing.grid.fd;

import java.util.Arrays;

/** The weights of cubic interpolation between ascending nodes, and of linear extrapolation beyond them. Not thread-safe. */
final class CubicWeights {
    /** For the four nodes from the one that {@link #moveTo} returned. */
    final double[] weights = new double[4];

    private final double[] nodes;
    private final double[] reciprocals;
    private int cell;

    CubicWeights(double[] nodes) {
        this.nodes = nodes;
        reciprocals = new double[4 * nodes.length];
        for (int start = 0; start + 3 < nodes.length; start++) {
            double a = nodes[start + 1] - nodes[start];
            double b = nodes[start + 2] - nodes[start + 1];
            double c = nodes[start + 3] - nodes[start + 2];
            reciprocals[4 * start] = -1 / (a * (a + b) * (a + b + c));
            reciprocals[4 * start + 1] = 1 / (a * b * (b + c));
            reciprocals[4 * start + 2] = -1 / ((a + b) * b * c);
            reciprocals[4 * start + 3] = 1 / ((a + b + c) * (b + c) * c);
        }
    }

    /** Sets the weights at {@code x}, and returns their first node. It is quickest when x is near the last one. */
    int moveTo(double x) {
        int last = nodes.length - 1;
        int start = locate(x);
        if (x < nodes[0] || x > nodes[last]) {
            Arrays.fill(weights, 0);
            weights[cell + 1 - start] = (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
            weights[cell - start] = 1 - weights[cell + 1 - start];
            return start;
        }
        double a = x - nodes[start];
        double b = x - nodes[start + 1];
        double c = x - nodes[start + 2];
        double d = x - nodes[start + 3];
        weights[0] = b * c * d * reciprocals[4 * start];
        weights[1] = a * c * d * reciprocals[4 * start + 1];
        weights[2] = a * b * d * reciprocals[4 * start + 2];
        weights[3] = a * b * c * reciprocals[4 * start + 3];
        return start;
    }

    /** Between the nodes it leaves {@link #weights} alone, which is quicker. */
    double read(double[] values, double x) {
        int start = locate(x);
        if (x < nodes[0] || x > nodes[nodes.length - 1]) {
            return values[cell]
                    + (values[cell + 1] - values[cell]) * (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
        }
        double a = x - nodes[start];
        double b = x - nodes[start + 1];
        double c = x - nodes[start + 2];
        double d = x - nodes[start + 3];
        return c * d * (b * reciprocals[4 * start] * values[start] + a * reciprocals[4 * start + 1] * values[start + 1])
                + a
                        * b
                        * (d * reciprocals[4 * start + 2] * values[start + 2]
                                + c * reciprocals[4 * start + 3] * values[start + 3]);
    }

    /** Each column of some rows, one for each node, at {@code x} and times {@code factor}. */
    double[] read(double[][] rows, double x, double factor) {
        int start = moveTo(x);
        for (int i = 0; i < weights.length; i++) {
            weights[i] *= factor;
        }
        double[] out = new double[rows[0].length];
        blend(rows[start], rows[start + 1], rows[start + 2], rows[start + 3], out);
        return out;
    }

    /** Fills {@code out} with the weighted sum of the rows of the four nodes. */
    void blend(double[] first, double[] second, double[] third, double[] fourth, double[] out) {
        double a = weights[0];
        double b = weights[1];
        double c = weights[2];
        double d = weights[3];
        for (int j = 0; j < out.length; j++) {
            out[j] = a * first[j] + b * second[j] + c * third[j] + d * fourth[j];
        }
    }

    /** Finds the cell of {@code x}, and returns the first of its four nodes. */
    private int locate(double x) {
        int last = nodes.length - 1;
        int at = cell;
        while (at > 0 && x < nodes[at]) {
            at--;
        }
        while (at < last - 1 && x > nodes[at + 1]) {
            at++;
        }
        cell = at;
        return at < 1 ? 0 : at > last - 2 ? last - 3 : at - 1;
    }
}
