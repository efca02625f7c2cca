package dev.pawl.pricing.math;

import java.util.Arrays;

/** The polynomial through a few points, in Newton's form. Immutable. Internal. */
public final class NewtonPolynomial {
    private final double[] nodes;
    private final double[] differences;

    private NewtonPolynomial(double[] nodes, double[] differences) {
        this.nodes = nodes;
        this.differences = differences;
    }

    /** The nodes must differ, in any order. */
    public static NewtonPolynomial through(double[] nodes, double[] values) {
        double[] differences = values.clone();
        for (int order = 1; order < nodes.length; order++) {
            for (int i = nodes.length - 1; i >= order; i--) {
                differences[i] = (differences[i] - differences[i - 1]) / (nodes[i] - nodes[i - order]);
            }
        }
        return new NewtonPolynomial(nodes.clone(), differences);
    }

    public double at(double x) {
        double sum = 0;
        for (int i = nodes.length - 1; i >= 0; i--) {
            sum = differences[i] + (x - nodes[i]) * sum;
        }
        return sum;
    }

    /** At the first {@code count} of {@code xs}, in loops that the compiler can vectorise. */
    public void at(double[] xs, int count, double[] into) {
        Arrays.fill(into, 0, count, differences[nodes.length - 1]);
        for (int k = nodes.length - 2; k >= 0; k--) {
            double node = nodes[k];
            double difference = differences[k];
            for (int i = 0; i < count; i++) {
                into[i] = difference + (xs[i] - node) * into[i];
            }
        }
    }
}
