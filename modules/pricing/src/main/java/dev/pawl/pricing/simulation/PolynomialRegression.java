package dev.pawl.pricing.simulation;

import dev.pawl.pricing.math.PrincipalComponents;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** A least-squares fit on every product of polynomials in some variables, up to a total degree. */
final class PolynomialRegression {
    private static final int CHUNK = 512;

    private final RegressionBasis basis;
    private final int degree;
    private final List<int[]> powers = new ArrayList<>();
    private final List<Range> ranges = new ArrayList<>();
    private final double[] coefficients;

    /** A variable's spread in the sample. A polynomial is not trusted outside it. */
    private record Range(double mean, double perDeviation, double least, double most) {
        static Range of(double[] values) {
            DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
            double mean = all.getAverage();
            double squares =
                    Arrays.stream(values).map(x -> (x - mean) * (x - mean)).sum();
            double deviation = Math.sqrt(squares / values.length);
            return new Range(mean, deviation > 1e-12 ? 1 / deviation : 0, all.getMin(), all.getMax());
        }

        double standardised(double x) {
            return (Math.max(least, Math.min(most, x)) - mean) * perDeviation;
        }
    }

    /** {@code x} is by variable and then by observation. */
    PolynomialRegression(RegressionBasis basis, int degree, double[][] x, double[] y) {
        this.basis = basis;
        this.degree = degree;
        addPowers(new int[x.length], 0, degree);
        Stream.of(x).map(Range::of).forEach(ranges::add);
        int terms = powers.size();
        double[][] gram = new double[terms][terms];
        double[] moments = new double[terms];
        for (int from = 0; from < y.length; from += CHUNK) {
            int count = Math.min(CHUNK, y.length - from);
            Kernels kernels = KernelSelector.forWork(terms * count);
            double[][] design = design(x, from, count);
            for (int i = 0; i < terms; i++) {
                moments[i] += kernels.dot(design[i], 0, y, from, count);
                for (int j = 0; j <= i; j++) {
                    gram[i][j] += kernels.dot(design[i], 0, design[j], 0, count);
                    gram[j][i] = gram[i][j];
                }
            }
        }
        coefficients = solve(gram, moments);
    }

    /** The fitted values of the first {@code count} observations. */
    double[] predict(double[][] x, int count) {
        double[][] design = design(x, 0, count);
        double[] fitted = new double[count];
        Kernels kernels = KernelSelector.forWork(design.length * count);
        for (int i = 0; i < design.length; i++) {
            kernels.axpy(coefficients[i], design[i], 0, fitted, 0, count);
        }
        return fitted;
    }

    /** Collinear terms, which a constant variable or few observations give, are dropped rather than blown up. */
    static double[] solve(double[][] gram, double[] moments) {
        double[] scale = new double[moments.length];
        Arrays.setAll(scale, i -> gram[i][i] > 0 ? 1 / Math.sqrt(gram[i][i]) : 0);
        for (int i = 0; i < scale.length; i++) {
            moments[i] *= scale[i];
            for (int j = 0; j < scale.length; j++) {
                gram[i][j] *= scale[i] * scale[j];
            }
        }
        double[] solution = new PrincipalComponents(gram, 1e-11).solve(moments);
        Arrays.setAll(solution, i -> solution[i] * scale[i]);
        return solution;
    }

    private double[][] design(double[][] x, int from, int count) {
        double[][][] polynomials = new double[x.length][degree + 1][count];
        for (int v = 0; v < x.length; v++) {
            Range range = ranges.get(v);
            for (int p = 0; p < count; p++) {
                double z = range.standardised(x[v][from + p]);
                double previous = 0;
                double current = 1;
                for (int n = 0; n <= degree; n++) {
                    polynomials[v][n][p] = current;
                    double next = basis.next(n, z, current, previous);
                    previous = current;
                    current = next;
                }
            }
        }
        double[][] design = new double[powers.size()][];
        for (int i = 0; i < design.length; i++) {
            int[] power = powers.get(i);
            double[] term = x.length == 1 ? polynomials[0][power[0]] : polynomials[0][power[0]].clone();
            for (int v = 1; v < x.length; v++) {
                double[] factor = polynomials[v][power[v]];
                for (int p = 0; power[v] > 0 && p < count; p++) {
                    term[p] *= factor[p];
                }
            }
            design[i] = term;
        }
        return design;
    }

    private void addPowers(int[] power, int variable, int left) {
        if (variable == power.length) {
            powers.add(power.clone());
            return;
        }
        for (int n = 0; n <= left; n++) {
            power[variable] = n;
            addPowers(power, variable + 1, left - n);
        }
    }
}
