package dev.pawl.pricing.engine;

import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The correlations among a claim's underlyings, known to be possible together. They may be singular. */
public final class CorrelationMatrix {
    private static final double ROUNDING = 1e-12;

    private final double[][] values;
    private final double[][] factor;

    private CorrelationMatrix(double[][] values, double[][] factor) {
        this.values = values;
        this.factor = factor;
    }

    /**
     * The matrix for these symbols, in their order.
     *
     * @throws UnpriceableException naming the symbols, if a correlation is missing or the matrix is indefinite
     */
    public static CorrelationMatrix of(List<String> symbols, Market market) {
        int n = symbols.size();
        double[][] values = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                values[i][j] = market.correlation(symbols.get(i), symbols.get(j));
            }
        }
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(values));
        double[][] factor = new double[n][n];
        for (int k = 0; k < n; k++) {
            double variance = eigen.getRealEigenvalue(k);
            if (variance < -ROUNDING) {
                throw new UnpriceableException("the correlations of " + String.join(", ", symbols)
                        + " cannot all hold: their matrix is indefinite");
            }
            double[] direction = eigen.getEigenvector(k).toArray();
            for (int i = 0; i < n; i++) {
                factor[i][k] = variance < ROUNDING ? 0 : direction[i] * Math.sqrt(variance);
            }
        }
        return new CorrelationMatrix(values, factor);
    }

    /**
     * The covariance of two underlyings' log returns between two times, at a correlation of one: the integral of the
     * product of their forward vols.
     */
    public static double covariance(Model one, Model other, double from, double to) {
        double sum = 0;
        double start = from;
        for (double end : pieces(one, other, to)) {
            if (end > start) {
                sum += Math.sqrt(one.variance(start, end) * other.variance(start, end));
                start = end;
            }
        }
        return sum;
    }

    /** The ends of the spans up to {@code t} over which both forward vols are constant, ascending. */
    public static double[] pieces(Model one, Model other, double t) {
        return Stream.of(one.knots(t), other.knots(t), new double[] {t})
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .distinct()
                .toArray();
    }

    public double get(int one, int other) {
        return values[one][other];
    }

    /**
     * A square matrix, by underlying and then by factor, whose product with its transpose is this one. Its columns are
     * the principal components, largest first, so it may jump when a correlation moves a little.
     */
    public double[][] factor() {
        return Stream.of(factor).map(double[]::clone).toArray(double[][]::new);
    }
}
