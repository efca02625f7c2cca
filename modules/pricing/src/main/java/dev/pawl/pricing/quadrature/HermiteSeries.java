package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.math.Normal;
import java.util.Arrays;

/** Functions of a standard normal variable z, held as coefficients of the probabilists' Hermite polynomials. */
final class HermiteSeries {
    private HermiteSeries() {}

    static double value(double[] series, double z) {
        double next = 0;
        double afterNext = 0;
        for (int n = series.length - 1; n >= 0; n--) {
            double sum = series[n] + z * next - (n + 1) * afterNext;
            afterNext = next;
            next = sum;
        }
        return next;
    }

    static double[] derivative(double[] series) {
        double[] result = new double[series.length - 1];
        for (int n = 0; n < result.length; n++) {
            result[n] = (n + 1) * series[n + 1];
        }
        return result;
    }

    /** The integral of the function against the normal density, from {@code z} upwards. */
    static double tail(double[] series, double z) {
        return series[0] * Normal.cdf(-z) + Normal.pdf(z) * value(Arrays.copyOfRange(series, 1, series.length), z);
    }
}
