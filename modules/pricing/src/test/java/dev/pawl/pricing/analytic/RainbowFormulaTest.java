package dev.pawl.pricing.analytic;

import static dev.pawl.pricing.analytic.Cases.ANALYTIC;
import static dev.pawl.pricing.analytic.Cases.NOW;
import static dev.pawl.pricing.analytic.Cases.assertGreeks;
import static dev.pawl.pricing.analytic.Cases.at;
import static dev.pawl.pricing.analytic.Cases.estimate;
import static dev.pawl.pricing.analytic.Cases.flat;
import static dev.pawl.pricing.analytic.Cases.integral;
import static dev.pawl.pricing.analytic.Cases.price;
import static dev.pawl.pricing.analytic.Cases.randomTerm;
import static dev.pawl.pricing.analytic.Cases.randomVols;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.engine.CorrelationMatrix;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.TrivariateNormal;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RainbowFormulaTest {
    private static final List<String> SYMBOLS = List.of("A", "C", "B");
    private static final List<Double> WEIGHTS = List.of(1.0, 2.0, 0.5);
    private static final double[] VOLS = {0.25, 0.4, 0.15};
    private static final double[] BASES = IntStream.range(0, 3)
            .mapToDouble(i -> holding(market(0, 0, 0), i, 0))
            .toArray();

    private static Market market(double ac, double ab, double cb) {
        return flat(0.04, 0.01, 0.25)
                .with(new Asset("C", 52, VolSurface.flat(NOW, 0.4), 0.03, List.of(), false))
                .with(new Asset("B", 190, VolSurface.flat(NOW, 0.15), 0, List.of(), true))
                .withCorrelation("A", "C", ac)
                .withCorrelation("A", "B", ab)
                .withCorrelation("C", "B", cb);
    }

    private static RainbowOption rainbow(int count, Rainbow.Payoff payoff, double strike) {
        return new RainbowOption(SYMBOLS.subList(0, count), WEIGHTS.subList(0, count), payoff, strike, List.of(at(1)));
    }

    private static List<RainbowOption> all(double strike) {
        return Stream.of(Rainbow.Payoff.values())
                .flatMap(payoff -> payoff == Rainbow.Payoff.EXCHANGE
                        ? Stream.of(rainbow(2, payoff, 0))
                        : Stream.of(rainbow(2, payoff, strike), rainbow(3, payoff, strike)))
                .toList();
    }

    private static double holding(Market market, int i, double z) {
        Model model = market.model(SYMBOLS.get(i), null);
        return WEIGHTS.get(i) * model.forward(1) * Math.exp(model.vol(1) * (z - model.vol(1) / 2));
    }

    @Test
    void callsMatchTheIntegralOfTheExtremesDistribution() {
        Market market = market(0.5, -0.3, 0.2);
        TrivariateNormal normal = new TrivariateNormal(0.5, -0.3, 0.2);
        for (int side : new int[] {1, -1}) {
            DoubleUnaryOperator above = x -> {
                double[] z = IntStream.range(0, 3)
                        .mapToDouble(i -> side
                                * (x - Math.log(holding(market, i, 0)))
                                / market.model(SYMBOLS.get(i), null).vol(1))
                        .toArray();
                double chance = normal.cdf(z[0], z[1], z[2]);
                return Math.exp(x) * (side > 0 ? 1 - chance : chance);
            };
            assertThat(price(
                            rainbow(3, side > 0 ? Rainbow.Payoff.CALL_ON_MAX : Rainbow.Payoff.CALL_ON_MIN, 95), market))
                    .isCloseTo(Math.exp(-0.04) * integral(above, Math.log(95), 8.5, 12), within(1e-10));
        }
    }

    @Test
    void perfectCorrelationsLeaveOneFactor() {
        for (int sign : new int[] {1, -1}) {
            Market market = market(sign, 1, sign);
            for (RainbowOption option :
                    Stream.concat(all(98).stream(), all(0).stream()).toList()) {
                DoubleUnaryOperator paid = z -> {
                    double[] holdings = new double[option.underlyings().size()];
                    Arrays.setAll(holdings, i -> BASES[i] * Math.exp(VOLS[i] * (i == 1 ? sign * z : z)));
                    return Normal.pdf(z) * option.payoff().pays(holdings, option.strike());
                };
                assertThat(estimate(ANALYTIC, option, market).price())
                        .isCloseTo(Math.exp(-0.04) * integral(paid, -8, 8, 3000), within(2e-6));
            }
        }
    }

    @Test
    void twinsAreOneAsset() {
        Market market = market(1, 0, 0).with(new Asset("C", 50, VolSurface.flat(NOW, 0.25), 0.01, List.of(), false));
        assertThat(estimate(ANALYTIC, rainbow(2, Rainbow.Payoff.CALL_ON_MIN, 95), market)
                        .price())
                .isCloseTo(price(new European("A", Right.CALL, 95, at(1)), market), within(1e-12));
        assertThat(estimate(ANALYTIC, rainbow(2, Rainbow.Payoff.EXCHANGE, 0), market)
                        .price())
                .isZero();
    }

    @Test
    void greeksMatchBumpedOnesAndMinAndMaxAddUp() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 4; i++) {
            Market flat =
                    market(random.nextDouble(-0.4, 0.7), random.nextDouble(-0.4, 0.5), random.nextDouble(-0.2, 0.4));
            Market market = i < 2
                    ? flat
                    : flat.with(randomTerm(random).asset("A"))
                            .with(flat.asset("C").withVols(randomVols(random)))
                            .with(flat.asset("B").withVols(randomVols(random)));
            double strike = random.nextDouble(80, 120);
            all(strike).forEach(option -> assertGreeks(option, market));
            assertThat(price(rainbow(2, Rainbow.Payoff.PUT_ON_MAX, strike), market)
                            + price(rainbow(2, Rainbow.Payoff.PUT_ON_MIN, strike), market))
                    .isCloseTo(
                            price(new European("A", Right.PUT, strike, at(1)), market)
                                    + 2 * price(new European("C", Right.PUT, strike / 2, at(1)), market),
                            within(1e-11));
        }
    }

    @Test
    void impossibleCorrelationsAreNamed() {
        assertThatThrownBy(() -> price(rainbow(3, Rainbow.Payoff.CALL_ON_MAX, 100), market(0.9, 0.9, -0.9)))
                .hasMessageContaining("A, C, B")
                .hasMessageContaining("indefinite");
    }

    @Test
    void aSingularMatrixHasAFactor() {
        CorrelationMatrix matrix = CorrelationMatrix.of(SYMBOLS, market(-0.5, -0.5, -0.5));
        double[][] factor = matrix.factor();
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < 3; j++) {
                double product =
                        factor[i][0] * factor[j][0] + factor[i][1] * factor[j][1] + factor[i][2] * factor[j][2];
                assertThat(product).isCloseTo(matrix.get(i, j), within(1e-14));
            }
        }
    }
}
