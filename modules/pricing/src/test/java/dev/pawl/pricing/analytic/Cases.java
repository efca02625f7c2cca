package dev.pawl.pricing.analytic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Markets and independent methods for the tests of formulas. */
public final class Cases {
    public static final Instant NOW = Instant.parse("2026-01-05T21:00:00Z");
    public static final Valuer ANALYTIC = Valuer.of("analytic");

    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(16);

    private Cases() {}

    public static Instant at(double years) {
        return Years.after(NOW, years);
    }

    /** So many dates, evenly spaced up to {@code years}. */
    public static List<Instant> dates(int count, double years) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> at(years * i / count))
                .toList();
    }

    /** The stock A, at 100. */
    public static Market flat(double rate, double yield, double vol) {
        return Market.flat(NOW, "A", 100, rate, yield, vol);
    }

    public static Market randomFlat(SplittableRandom random) {
        return flat(random.nextDouble(-0.03, 0.1), random.nextDouble(-0.03, 0.08), random.nextDouble(0.08, 0.6));
    }

    /** Rates and vols that change each quarter, and two proportional dividends. */
    public static Market randomTerm(SplittableRandom random) {
        List<RateCurve.Pillar> rates = dates(4, 1).stream()
                .map(date -> new RateCurve.Pillar(date, random.nextDouble(-0.01, 0.06)))
                .toList();
        List<Asset.Payout> payouts = List.of(new Asset.Payout(at(0.1), 0, 0.02), new Asset.Payout(at(0.6), 0, 0.03));
        return flat(0, 0, 0)
                .withRates(new RateCurve(NOW, rates))
                .with(new Asset("A", 100, randomVols(random), 0.01, payouts, false));
    }

    public static VolSurface randomVols(SplittableRandom random) {
        List<VolSurface.Smile> smiles = new ArrayList<>();
        double variance = 0;
        for (int quarter = 1; quarter <= 4; quarter++) {
            variance += Math.pow(random.nextDouble(0.1, 0.5), 2);
            smiles.add(VolSurface.Smile.flat(at(quarter / 4.0), Math.sqrt(variance / quarter)));
        }
        return new VolSurface(NOW, smiles);
    }

    public static Market withCash(Market market, double amount, double... times) {
        return market.with(market.asset("A")
                .withPayouts(Arrays.stream(times)
                        .mapToObj(t -> new Asset.Payout(at(t), amount, 0))
                        .toList()));
    }

    public static Estimate estimate(Valuer valuer, Claim claim, Market market) {
        Result result = valuer.value(claim, market);
        assertThat(result).as("%s in %s", claim, market).isInstanceOf(Result.Priced.class);
        return ((Result.Priced) result).estimate();
    }

    public static double price(Claim claim, Market market) {
        return ANALYTIC.price(claim, market);
    }

    public static double integral(DoubleUnaryOperator function, double from, double to, int panels) {
        double half = (to - from) / (2 * panels);
        double sum = 0;
        for (int panel = 0; panel < panels; panel++) {
            double middle = from + half * (2 * panel + 1);
            sum += half * RULE.integrate(x -> function.applyAsDouble(middle + half * x));
        }
        return sum;
    }

    /** Checks a price against paths of the spot on these dates, to four standard errors. */
    static void assertSimulated(
            double price, Model model, List<Instant> dates, ToDoubleFunction<double[]> presentValue) {
        double[] times = DoubleStream.concat(
                        dates.stream().mapToDouble(model::years),
                        model.drops().stream().mapToDouble(Model.Drop::time))
                .sorted()
                .distinct()
                .toArray();
        double[] seen = dates.stream().mapToDouble(model::years).toArray();
        SplittableRandom random = new SplittableRandom(7);
        int paths = 60_000;
        double sum = 0;
        double squares = 0;
        for (int path = 0; path < paths; path++) {
            double[] spots = new double[seen.length];
            double spot = model.spot();
            double from = 0;
            int next = 0;
            for (double to : times) {
                double variance = model.variance(from, to);
                spot *= Math.exp(model.growth(to)
                        - model.growth(from)
                        - variance / 2
                        + Math.sqrt(variance) * random.nextGaussian());
                for (Model.Drop drop : model.drops()) {
                    spot = drop.time() == to ? drop.exPrice(spot) : spot;
                }
                if (next < seen.length && seen[next] == to) {
                    spots[next++] = spot;
                }
                from = to;
            }
            double value = presentValue.applyAsDouble(spots);
            sum += value / paths;
            squares += value * value / paths;
        }
        assertThat(price).isCloseTo(sum, within(4 * Math.sqrt((squares - sum * sum) / paths)));
    }

    /** Checks every Greek against a bumped one. */
    static void assertGreeks(Claim claim, Market market) {
        Greeks exact = estimate(ANALYTIC, claim, market).greeks();
        BumpedGreeks bumps = new BumpedGreeks(market, moved -> price(claim, moved));
        Greeks bumped = bumps.greeks(claim.underlyings(), at(0.002));
        double scale = Math.abs(bumps.price()) + 1e-3;
        String what = claim + " in " + market;
        for (String symbol : claim.underlyings()) {
            assertClose(exact.delta().get(symbol), bumped.delta().get(symbol), scale / 100, "delta of " + what);
            assertClose(exact.gamma().get(symbol), bumped.gamma().get(symbol), scale / 1000, "gamma of " + what);
            assertClose(exact.vega().get(symbol), bumped.vega().get(symbol), scale, "vega of " + what);
        }
        assertThat(exact.correlation().keySet()).isEqualTo(bumped.correlation().keySet());
        bumped.correlation()
                .forEach((pair, slope) -> assertClose(exact.correlation().get(pair), slope, scale, pair + what));
        assertClose(exact.theta(), bumped.theta(), scale, "theta of " + what);
        assertClose(exact.rho(), bumped.rho(), scale, "rho of " + what);
    }

    private static void assertClose(double exact, double bumped, double scale, String what) {
        assertThat(exact).as(what).isCloseTo(bumped, within(1e-4 * (Math.abs(bumped) + scale)));
    }
}
