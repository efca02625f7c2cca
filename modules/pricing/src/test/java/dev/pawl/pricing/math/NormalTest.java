package dev.pawl.pricing.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class NormalTest {
    private static final MathContext DIGITS = new MathContext(60);
    private static final BigDecimal PEAK =
            new BigDecimal("0.398942280401432677939946059934381868475858631164934657665926");

    /** The density's Maclaurin series, integrated, in 60 digits. */
    private static double seriesCdf(double x) {
        BigDecimal term = new BigDecimal(x);
        BigDecimal square = term.multiply(term, DIGITS);
        BigDecimal sum = BigDecimal.ZERO;
        for (int n = 0; n < 220; n++) {
            sum = sum.add(term.divide(BigDecimal.valueOf(2L * n + 1), DIGITS), DIGITS);
            term = term.multiply(square).divide(BigDecimal.valueOf(-2L * (n + 1)), DIGITS);
        }
        return sum.multiply(PEAK).add(new BigDecimal("0.5")).doubleValue();
    }

    @Test
    void cdfKeepsItsRelativePrecision() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 300; i++) {
            double x = random.nextDouble(-9, 3);
            assertThat(Normal.cdf(x) / seriesCdf(x)).as("at %s", x).isCloseTo(1, within(1e-15));
        }
    }

    @Test
    void farTailMatchesItsAsymptoticSeries() {
        for (double x : new double[] {20, 37, 1e3, 1e8}) {
            double series = 1;
            for (int k = 25; k > 0; k -= 2) {
                series = 1 - series * k / (x * x);
            }
            assertThat(Normal.millsRatio(x) * x).isCloseTo(series, within(1e-15));
            double log = Math.log(PEAK.doubleValue() * series / x) - x * x / 2;
            assertThat(Normal.logCdf(-x) / log).isCloseTo(1, within(1e-15));
        }
    }

    @Test
    void quantileInvertsTheCdf() {
        for (double x = -37; x < 0; x += 0.0037) {
            assertThat(Normal.quantile(Normal.cdf(x))).isCloseTo(x, within(1e-15 * Math.max(1, -x)));
        }
        assertThat(Normal.quantile(0.975)).isCloseTo(1.959963984540054, within(1e-15));
    }

    @Test
    void limits() {
        assertThat(Normal.cdf(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(Normal.cdf(Double.POSITIVE_INFINITY)).isOne();
        assertThat(Normal.cdf(0)).isEqualTo(0.5);
        assertThat(Normal.cdf(Double.NaN)).isNaN();
        assertThat(Normal.logCdf(Double.NEGATIVE_INFINITY)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Normal.quantile(0)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Normal.quantile(1)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(Normal.quantile(0.5)).isZero();
        assertThat(Normal.quantile(1.5)).isNaN();
        assertThat(Normal.quantile(Double.MIN_VALUE)).isBetween(-38.5, -38.4);
    }
}
