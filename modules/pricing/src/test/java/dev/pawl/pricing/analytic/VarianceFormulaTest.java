package dev.pawl.pricing.analytic;

import static dev.pawl.pricing.analytic.Cases.ANALYTIC;
import static dev.pawl.pricing.analytic.Cases.NOW;
import static dev.pawl.pricing.analytic.Cases.assertGreeks;
import static dev.pawl.pricing.analytic.Cases.assertSimulated;
import static dev.pawl.pricing.analytic.Cases.at;
import static dev.pawl.pricing.analytic.Cases.dates;
import static dev.pawl.pricing.analytic.Cases.estimate;
import static dev.pawl.pricing.analytic.Cases.flat;
import static dev.pawl.pricing.analytic.Cases.integral;
import static dev.pawl.pricing.analytic.Cases.price;
import static dev.pawl.pricing.analytic.Cases.randomTerm;
import static dev.pawl.pricing.analytic.Cases.withCash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;

class VarianceFormulaTest {
    private static final double NO_CAP = Double.POSITIVE_INFINITY;

    private static VariancePeriods swap(int returns, double latest, double cap, boolean adjusted) {
        return new VariancePeriods("A", dates(returns, 1), latest, 0, 1, 0, cap, adjusted);
    }

    private static Market skewed() {
        Market market = flat(0.03, 0.01, 0.2);
        VolSurface.Smile smile =
                new VolSurface.Smile(at(1), List.of(60.0, 90.0, 110.0, 140.0), List.of(0.36, 0.26, 0.2, 0.18));
        return market.with(market.asset("A").withVols(new VolSurface(NOW, List.of(smile))));
    }

    @Test
    void theCapMatchesANoncentralChiSquare() {
        for (int returns : new int[] {1, 2, 5, 250}) {
            for (double latest : new double[] {100, 96, 80}) {
                for (double cap : new double[] {1e-4, 0.03, 0.09, 0.11, 0.25, 3}) {
                    double variance = 0.09 / returns;
                    double drift = -0.045 / returns;
                    double shift = (Math.pow(Math.log(100 / latest) + drift, 2) + (returns - 1) * drift * drift)
                            / (2 * variance);
                    double expected = 0;
                    for (int k = 0; k < 250; k++) {
                        double shape = returns / 2.0 + k;
                        double level = cap / (2 * variance);
                        expected += Math.exp(k * Math.log(shift) - shift - Gamma.logGamma(k + 1))
                                * (2 * variance * shape * Gamma.regularizedGammaP(shape + 1, level)
                                        + cap * Gamma.regularizedGammaQ(shape, level));
                    }
                    Estimate estimate = estimate(ANALYTIC, swap(returns, latest, cap, true), flat(0, 0, 0.3));
                    assertThat(estimate.price())
                            .as("%s from %s to %s", returns, latest, cap)
                            .isCloseTo(expected, within(1e-12));
                    assertThat(estimate.error()).isLessThan(1e-8);
                }
            }
        }
    }

    @Test
    void aReturnAllButFixedCountsAsAccrued() {
        Market market = flat(0, 0, 0.3).at(at(0.25).minusMillis(1));
        for (double cap : new double[] {0.01, 0.0498, 0.06, 0.3}) {
            double accrued = Math.pow(Math.log(100 / 80.0), 2);
            Claim fixed = new VariancePeriods("A", dates(4, 1).subList(1, 4), 100.0, accrued, 1, 0, cap, true);
            assertThat(estimate(ANALYTIC, swap(4, 80, cap, true), market).price())
                    .isCloseTo(price(fixed, market), within(1e-9));
        }
    }

    @Test
    void unequalPeriodsAndDividendsMatchSimulation() {
        Market term = randomTerm(new SplittableRandom(8));
        Market cash = withCash(flat(0.04, 0, 0.05), 6, 0.1, 0.6);
        for (Market market : List.of(term, cash)) {
            Model model = market.model("A", null);
            for (double cap : new double[] {NO_CAP, market.equals(term) ? 0.08 : 0.02}) {
                assertSimulated(
                        price(swap(4, 103, cap, false), market) / model.discount(1),
                        model,
                        dates(4, 1),
                        s -> Math.min(
                                cap,
                                IntStream.range(0, 4)
                                        .mapToDouble(i -> Math.pow(Math.log(s[i] / (i == 0 ? 103 : s[i - 1])), 2))
                                        .sum()));
            }
        }
        assertThat(price(swap(4, 103, NO_CAP, true), cash))
                .isEqualTo(price(swap(4, 103, NO_CAP, true), flat(0.04, 0, 0.05)));
        assertGreeks(swap(4, 103, NO_CAP, false), withCash(flat(0.04, 0, 0.3), 1, 0.1, 0.6));
    }

    @Test
    void aCashDividendIsWithinItsError() {
        Market market = withCash(flat(0, 0, 0.4), 2, 0.6);
        double deviation = 0.4 * Math.sqrt(0.6);
        DoubleUnaryOperator square = z -> {
            double mean = Math.log(Math.exp(deviation * (z - deviation / 2)) - 0.02) - 0.032;
            return Normal.pdf(z) * (mean * mean + 0.064);
        };
        Estimate estimate = estimate(ANALYTIC, swap(1, 100, NO_CAP, false), market);
        assertThat(estimate.price()).isCloseTo(integral(square, -9, 9, 20), within(estimate.error()));
        assertThatThrownBy(() -> price(swap(1, 100, NO_CAP, false), withCash(market, 30, 0.6)))
                .hasMessageContaining("this large");
    }

    @Test
    void twoCashDividendsAreWithinTheirError() {
        for (double vol : new double[] {0.1, 0.4}) {
            double step = vol * Math.sqrt(0.4);
            double rest = vol * vol * 0.2;
            DoubleBinaryOperator paid = (spot, z) -> spot * Math.exp(step * (z - step / 2)) - 0.005;
            DoubleUnaryOperator square = y -> Normal.pdf(y)
                    * integral(
                            z -> Normal.pdf(z)
                                    * (Math.pow(Math.log(paid.applyAsDouble(paid.applyAsDouble(1, y), z)) - rest / 2, 2)
                                            + rest),
                            -8,
                            8,
                            4);
            Estimate estimate =
                    estimate(ANALYTIC, swap(1, 100, NO_CAP, false), withCash(flat(0, 0, vol), 0.5, 0.4, 0.8));
            assertThat(estimate.price()).isCloseTo(integral(square, -8, 8, 4), within(estimate.error()));
        }
    }

    @Test
    void aSmileIsReplicatedByItsOptions() {
        Market market = skewed();
        double forward = 100 * Math.exp(0.02);
        DoubleUnaryOperator weighted = strike -> 2
                * price(new European("A", strike < forward ? Right.PUT : Right.CALL, strike, at(1), true), market)
                / (strike * strike);
        double[] edges = {2, 60, 90, forward, 110, 140, 600};
        double variance = IntStream.range(1, edges.length)
                .mapToDouble(i -> integral(weighted, edges[i - 1], edges[i], 12))
                .sum();
        assertThat(price(swap(10, 100, NO_CAP, true), market))
                .isCloseTo(Math.exp(-0.03) * (variance + Math.pow(0.02 - variance / 2, 2) / 10), within(1e-11));
    }

    @Test
    void greeksUnderASmileMatchBumpedOnes() {
        assertGreeks(swap(10, 98, NO_CAP, true), skewed());
    }
}
