package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;

/** Arithmetic on columns, element by element. Each loop is simple enough for the compiler to vectorise. */
final class Columns {
    private Columns() {}

    static void plus(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = a[p] + b[p];
        }
    }

    static void minus(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = a[p] - b[p];
        }
    }

    static void times(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = a[p] * b[p];
        }
    }

    static void over(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = a[p] / b[p];
        }
    }

    static void power(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = Expression.Operator.POWER.apply(a[p], b[p]);
        }
    }

    static void min(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = Math.min(a[p], b[p]);
        }
    }

    static void max(double[] a, double[] b, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = Math.max(a[p], b[p]);
        }
    }

    /** a less b, where b is first lowered by {@code rounding} times its size. */
    static void excess(double[] a, double[] b, double rounding, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = a[p] - (b[p] - rounding * Math.abs(b[p]));
        }
    }

    /** Replaces each number by 1 if it is at least zero, and otherwise by 0. A NaN stays. */
    static void isNotNegative(double[] x) {
        for (int p = 0; p < x.length; p++) {
            x[p] = Math.min(Math.max(x[p] * 1e300 + 1, 0), 1);
        }
    }

    static void blend(double[] weight, double[] ifOne, double[] ifZero, boolean isGuarded, double[] out) {
        for (int p = 0; p < out.length; p++) {
            out[p] = weight[p] * ifOne[p] + (1 - weight[p]) * ifZero[p];
        }
        for (int p = 0; isGuarded && p < out.length; p++) {
            if (Double.isNaN(out[p])) {
                out[p] = weight[p] == 1 ? ifOne[p] : weight[p] == 0 ? ifZero[p] : out[p];
            }
        }
    }

    static void addProduct(double[] a, double[] b, double[] sum) {
        for (int p = 0; p < sum.length; p++) {
            sum[p] += a[p] * b[p];
        }
    }
}
