package dev.pawl.pricing.math;

import static dev.pawl.pricing.analytic.Cases.integral;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MultivariateNormalTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final SplittableRandom random = new SplittableRandom(9);

    /** Variables that share one factor are independent given it. */
    private static double oneFactor(double[] limits, double[] loadings) {
        DoubleUnaryOperator given = z -> {
            double chance = Normal.pdf(z);
            for (int i = 0; i < limits.length; i++) {
                chance *= Normal.cdf((limits[i] - loadings[i] * z) / Math.sqrt((1 - loadings[i]) * (1 + loadings[i])));
            }
            return chance;
        };
        return IntStream.range(-9, 9)
                .mapToDouble(i -> integral(given, i, i + 1, 32))
                .sum();
    }

    @Test
    void matchTheOneFactorIntegral() {
        for (int i = 0; i < 150; i++) {
            double[] limits = random.doubles(3, -3, 3).toArray();
            double[] b = random.doubles(3, -1.55, 1.55).map(Math::sin).toArray();
            assertThat(BivariateNormal.cdf(limits[0], limits[1], b[0] * b[1]))
                    .isCloseTo(oneFactor(Arrays.copyOf(limits, 2), b), within(2e-15));
            assertThat(new TrivariateNormal(b[0] * b[1], b[0] * b[2], b[1] * b[2]).cdf(limits[0], limits[1], limits[2]))
                    .isCloseTo(oneFactor(limits, b), within(2e-15));
        }
    }

    @Test
    void orthantsAreExactForSingularMatricesToo() {
        for (int i = 0; i < 200; i++) {
            double first = random.nextDouble(0.1, 3);
            double second = random.nextDouble(0.1, 3);
            double r12 = Math.cos(first);
            double r13 = Math.cos(second);
            double r23 = r12 * r13
                    + Math.sin(first)
                            * Math.sin(second)
                            * (i % 3 == 0 ? random.nextDouble(-1, 1) : i % 3 == 1 ? -1 : -1 + 1e-9);
            assertThat(new TrivariateNormal(r12, r13, r23).cdf(0, 0, 0))
                    .isCloseTo(
                            0.125 + (Math.asin(r12) + Math.asin(r13) + Math.asin(r23)) / (4 * Math.PI), within(5e-15));
        }
    }

    @Test
    void aSingularSumCannotPassItsParts() {
        // The third is the scaled sum of the other two, so it is below 1.3/√2 whenever they are below their limits.
        double half = Math.sqrt(0.5);
        for (double limit : new double[] {1.3 * half, 1.3 * half + 1e-4, 2}) {
            assertThat(new TrivariateNormal(0, half, half).cdf(0.4, 0.9, limit))
                    .isCloseTo(Normal.cdf(0.4) * Normal.cdf(0.9), within(1e-15));
        }
    }

    @Test
    void limits() {
        assertThat(BivariateNormal.cdf(0.3, 1, 1)).isEqualTo(Normal.cdf(0.3));
        assertThat(BivariateNormal.cdf(0.3, 1, -1)).isCloseTo(Normal.cdf(0.3) - Normal.cdf(-1), within(1e-16));
        assertThat(BivariateNormal.cdf(-0.3, 0.1, -1)).isZero();
        assertThat(BivariateNormal.cdf(INFINITY, 1, 0.4)).isEqualTo(Normal.cdf(1));
        assertThat(BivariateNormal.cdf(-INFINITY, INFINITY, 0.4)).isZero();
        assertThat(new TrivariateNormal(0.2, 0.3, 0.5).cdf(1, INFINITY, 2)).isEqualTo(BivariateNormal.cdf(1, 2, 0.3));
        assertThat(new TrivariateNormal(1, 1, 1).cdf(1, 0.5, 2)).isEqualTo(Normal.cdf(0.5));
        assertThat(new TrivariateNormal(-1, 1, -1).cdf(1, 0.5, 2))
                .isCloseTo(Normal.cdf(1) - Normal.cdf(-0.5), within(2e-16));
    }
}
