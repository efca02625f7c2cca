package dev.pawl.pricing.smile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.pricing.math.Black;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SurfaceFitterTest {
    private static final double[] TIMES = {0.03, 0.033, 0.1, 0.25, 0.5, 1, 3};

    @Test
    void theEuroStoxxSurfaceIsFittedWithinThePublishedLimits() throws IOException {
        List<SmileQuotes> quotes = EuroStoxxQuotes.read();
        SmoothSurface surface = SurfaceFitter.fit(quotes);
        DoubleSummaryStatistics errors = quotes.stream()
                .flatMapToDouble(smile -> smile.points().stream()
                        .mapToDouble(point -> Math.abs(vol(surface, point.moneyness(), smile.time()) - point.bidVol())))
                .summaryStatistics();
        assertThat(errors.getCount()).isEqualTo(155);
        assertThat(errors.getMax()).isLessThan(0.0015);
        assertThat(errors.getAverage()).isLessThan(0.00015);
        assertNoArbitrage(surface);
    }

    @Test
    void exactQuotesAreMetBetweenTheirStrikesToo() {
        SmoothSurface surface = SurfaceFitter.fit(quotes(15, 0, 0, 1));
        for (double time : TIMES) {
            for (double z = -3.5; z < 2.5; z += 0.13) {
                double moneyness = z * 0.25 * Math.sqrt(time);
                assertThat(vol(surface, moneyness, time)).isCloseTo(ssvi(moneyness, time), within(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void noiseIsSmoothedAwayAndLeavesNoArbitrage(int seed) {
        SmoothSurface surface = SurfaceFitter.fit(quotes(120, 0.004, 0, seed));
        assertNoArbitrage(surface);
        for (double time : TIMES) {
            assertThat(vol(surface, 0, time)).isCloseTo(ssvi(0, time), within(0.002));
        }
    }

    @Test
    void theFitLiesInsideSpreadsThatAllowIt() {
        List<SmileQuotes> quotes = quotes(60, 0.002, 0.004, 1);
        SmoothSurface surface = SurfaceFitter.fit(quotes);
        quotes.forEach(smile -> smile.points()
                .forEach(point -> assertThat(vol(surface, point.moneyness(), smile.time()))
                        .isBetween(point.bidVol(), point.askVol())));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 9})
    void wildQuotesStillGiveASurfaceWithoutArbitrage(int strikes) {
        assertNoArbitrage(SurfaceFitter.fit(quotes(strikes, 0.08, 0, strikes)));
    }

    /** By the prices alone: out-of-the-money options rise with expiry, and are convex in the strike. */
    private static void assertNoArbitrage(SmoothSurface surface) {
        double earlier = surface.smiles().get(0).time() / 2;
        for (SmileSpline smile : surface.smiles()) {
            double time = smile.time();
            double deviation = Math.sqrt(smile.at(0).value());
            for (double z = -9; z < 6; z += 0.05) {
                double strike = Math.exp(z * deviation);
                double step = strike * deviation / 20;
                int sign = z > 0 ? 1 : -1;
                double price = price(surface, sign, strike, time);
                assertThat(price)
                        .as("calendar at %s, %s", time, z)
                        .isGreaterThanOrEqualTo(price(surface, sign, strike, earlier));
                assertThat(price(surface, sign, strike - step, time) + price(surface, sign, strike + step, time))
                        .as("butterfly at %s, %s", time, z)
                        .isGreaterThanOrEqualTo(2 * price);
            }
            earlier = time;
        }
    }

    private static double price(SmoothSurface surface, int sign, double strike, double time) {
        return Black.price(
                sign, 1, strike, Math.sqrt(surface.at(Math.log(strike), time).value()));
    }

    private static double vol(SmoothSurface surface, double moneyness, double time) {
        return Math.sqrt(surface.at(moneyness, time).value() / time);
    }

    private static List<SmileQuotes> quotes(int strikes, double noise, double halfSpread, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return Arrays.stream(TIMES)
                .mapToObj(time -> new SmileQuotes(
                        time,
                        IntStream.range(0, strikes)
                                .mapToObj(i -> {
                                    double moneyness = (7 * (i + 0.5) / strikes - 4) * 0.25 * Math.sqrt(time);
                                    double mid = ssvi(moneyness, time) + noise * random.nextDouble(-1, 1);
                                    return new SmileQuotes.Point(moneyness, mid - halfSpread, mid + halfSpread);
                                })
                                .toList()))
                .toList();
    }

    /** Gatheral and Jacquier's (2014) surface, which has no arbitrage. */
    private static double ssvi(double moneyness, double time) {
        double theta = 0.0625 * time;
        double x = 0.9 * moneyness / Math.sqrt(theta * (1 + theta));
        return Math.sqrt(theta / 2 * (1 - 0.6 * x + Math.sqrt((x - 0.6) * (x - 0.6) + 0.64)) / time);
    }
}
