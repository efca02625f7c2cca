package dev.pawl.pricing.grid.program;

import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.simd.KernelSelector;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Nodes that are even in x, the log of the spot over some scale, with the interpolation and the jumps of functions on them. */
final class LogGrid {
    private static final int POINTS = 8;

    /** One over the product of each point's distances to the others. */
    private static final double[] LAGRANGE = {
        -1 / 5040.0, 1 / 720.0, -1 / 240.0, 1 / 144.0, -1 / 144.0, 1 / 240.0, -1 / 720.0, 1 / 5040.0
    };

    final double first;
    final double spacing;
    final int size;

    /** The exponential of each node. */
    final double[] levels;

    LogGrid(double first, double spacing, int size) {
        this.first = first;
        this.spacing = spacing;
        this.size = size;
        levels = nodes();
        KernelSelector.forWork(size).exp(levels, 0, size);
    }

    /** One that covers a range, with a node at zero if it were to reach that far. */
    static LogGrid covering(double low, double high, double spacing) {
        double lowest = Math.floor(low / spacing);
        return new LogGrid(lowest * spacing, spacing, (int) Math.max(Math.ceil(high / spacing) - lowest + 1, POINTS));
    }

    double x(int node) {
        return first + node * spacing;
    }

    double[] nodes() {
        double[] nodes = new double[size];
        for (int i = 0; i < size; i++) {
            nodes[i] = x(i);
        }
        return nodes;
    }

    /** Each of some functions at other places. Further than two nodes beyond the ends, they are taken to be linear in the spot. */
    double[][] at(double[][] functions, double[] places) {
        double[][] out = new double[functions.length][places.length];
        double[] weights = new double[POINTS];
        for (int i = 0; i < places.length && functions.length > 0; i++) {
            int start = weigh(places[i], weights);
            for (int f = 0; f < functions.length; f++) {
                double[] values = functions[f];
                double sum = 0;
                for (int k = 0; k < POINTS; k++) {
                    sum += weights[k] * values[start + k];
                }
                out[f][i] = sum;
            }
        }
        return out;
    }

    /** A function and its derivatives in the spot, which is {@code scale} times the exponential of x. */
    PriceProfile.Point point(double[] values, double spot, double scale) {
        double position = (Math.log(spot / scale) - first) / spacing;
        int start = start(position);
        double[] differences = Arrays.copyOfRange(values, start, start + POINTS);
        for (int order = 1; order < POINTS; order++) {
            for (int k = POINTS - 1; k >= order; k--) {
                differences[k] = (differences[k] - differences[k - 1]) / order;
            }
        }
        double value = 0;
        double slope = 0;
        double curvature = 0;
        for (int k = POINTS - 1; k >= 0; k--) {
            double offset = position - start - k;
            curvature = curvature * offset + 2 * slope;
            slope = slope * offset + value;
            value = value * offset + differences[k];
        }
        return new PriceProfile.Point(
                value, slope / (spacing * spot), (curvature / spacing - slope) / (spacing * spot * spot));
    }

    /**
     * Adds a function to {@code values} above a place. The four nearest nodes get the share of it that makes sums over the nodes match integrals to fourth order, so a jump or a kink between nodes costs no accuracy: Kreiss, Thomée and Widlund (1970).
     */
    void addAbove(double place, IntToDoubleFunction function, double[] values) {
        double position = Math.max(-3, Math.min((place - first) / spacing, size + 2));
        int below = (int) Math.floor(position);
        double u = position - below;
        double u2 = u * u;
        // The integrals of the cubic cardinal functions beyond the place.
        double[] shares = {
            -1 / 24.0 + u2 * (u2 - 4 * u + 4) / 24,
            0.5 - u * (1 + u * (-0.25 + u * (-1 / 3.0 + u / 8))),
            25 / 24.0 - u2 * (0.5 + u * (1 / 6.0 - u / 8)),
            1 - u2 * (u2 - 2) / 24
        };
        for (int i = Math.max(below - 1, 0); i < size; i++) {
            values[i] += (i <= below + 2 ? shares[i - below + 1] : 1) * function.applyAsDouble(i);
        }
    }

    private int weigh(double place, double[] weights) {
        double position = (place - first) / spacing;
        int start = start(position);
        if (position < -2 || position > size + 1) {
            int end = position < 0 ? 0 : POINTS - 2;
            Arrays.fill(weights, 0);
            weights[end + 1] =
                    (Math.exp(place) - levels[start + end]) / (levels[start + end + 1] - levels[start + end]);
            weights[end] = 1 - weights[end + 1];
            return start;
        }
        double product = 1;
        for (int k = 0; k < POINTS; k++) {
            weights[k] = LAGRANGE[k] * product;
            product *= position - start - k;
        }
        product = 1;
        for (int k = POINTS - 1; k >= 0; k--) {
            weights[k] *= product;
            product *= position - start - k;
        }
        return start;
    }

    private int start(double position) {
        return (int) Math.max(0, Math.min(Math.floor(position) + 1 - POINTS / 2.0, size - POINTS));
    }
}
