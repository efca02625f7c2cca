package dev.pawl.pricing.analytic;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.math.LruCache;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.TermVols;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.jspecify.annotations.Nullable;

/**
 * The total variance that a smile implies: options of every strike K, held in proportion to 1/K² (Demeterfi et al.,
 * 1999). Only their excess over the same options at the at-the-money vol is integrated; that excess is smooth at the
 * forward, and the rest is known.
 */
final class VarianceReplication {
    private static final double DEVIATIONS = 8;
    private static final double MAX_PANELS = 160;

    /**
     * Gauss-Legendre rules, by number of points. Between the strikes of a real option chain, two or three are plenty.
     */
    private static final List<GaussIntegrator> RULES = IntStream.rangeClosed(1, 10)
            .mapToObj(new GaussIntegratorFactory()::legendre)
            .toList();

    /**
     * The strikes, in standard deviations from the spot, at which vols quoted on the forward are converted to vols of
     * the spot. Between them the conversion factor is interpolated.
     */
    private static final double[] CONVERTED = {-5, -4, -2.9, -1.8, -0.8, 0, 0.8, 1.6, 2.2};

    /** A bound on that interpolation's error, as a share of the variance. */
    static final double CONVERSION_ERROR = 5e-4;

    /**
     * Swaps that start or end on one date share its integral. The hash leaves out the surface, which is slow to hash.
     */
    private record Key(Market market, String symbol, Instant date) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that
                    && date.equals(that.date)
                    && symbol.equals(that.symbol)
                    && market.equals(that.market);
        }

        @Override
        public int hashCode() {
            return Objects.hash(
                    market.now(),
                    market.asset(symbol).spot(),
                    market.vols(symbol).asOf(),
                    symbol,
                    date);
        }
    }

    private static final LruCache<Key, Dual> KNOWN = new LruCache<>(8_192);

    private final Market market;
    private final String symbol;
    private final Instant date;
    private final VolSurface vols;
    private final double t;

    private VarianceReplication(Market market, String symbol, Instant date) {
        this.market = market;
        this.symbol = symbol;
        this.date = date;
        vols = market.vols(symbol);
        t = Years.between(market.now(), date);
    }

    static Dual totalVariance(Market market, String symbol, Instant date) {
        return KNOWN.get(
                new Key(market, symbol, date), () -> new VarianceReplication(market, symbol, date).integrate());
    }

    private Dual integrate() {
        double spot = market.asset(symbol).spot();
        Dual forward = new DualModel(market.carry(symbol)).forward(Dual.spot(spot), t);
        if (forward.value() <= 0) {
            throw new UnpriceableException("the dividends of " + symbol + " use up its whole price");
        }
        DoubleUnaryOperator variance = vols.totalVariances(market.now(), date);
        double[] quoted = vols.strikesBearingOn(market.now(), date);
        DoubleFunction<Dual> quotedDeviation =
                strike -> new Dual(Math.sqrt(variance.applyAsDouble(strike)), 0, 0, Math.sqrt(t), 0);
        DoubleFunction<Dual> deviation =
                market.needsSpotVols(symbol, date) ? converted(quotedDeviation, spot) : quotedDeviation;

        DoubleSummaryStatistics deviations = DoubleStream.concat(Arrays.stream(quoted), DoubleStream.of(spot))
                .map(strike -> Math.sqrt(variance.applyAsDouble(strike)))
                .summaryStatistics();
        double reach = deviations.getMax() * (DEVIATIONS + deviations.getMax() / 2);
        double widest = Math.max(deviations.getMin(), 2 * reach / MAX_PANELS);
        double centre = Math.log(forward.value());
        double[] edges = DoubleStream.concat(
                        DoubleStream.of(-reach, 0, reach),
                        Arrays.stream(quoted).map(strike -> Math.log(strike) - centre))
                .filter(edge -> Math.abs(edge) <= reach)
                .sorted()
                .toArray();
        Lognormal flat = new Lognormal(forward, deviation.apply(spot));
        Dual sum = flat.deviation().squared();
        for (int i = 1; i < edges.length; i++) {
            int panels = (int) Math.ceil((edges[i] - edges[i - 1]) / widest);
            double half = (edges[i] - edges[i - 1]) / (2 * panels);
            GaussIntegrator rule = RULES.get(Math.min(1 + (int) (30 * half / widest), RULES.size() - 1));
            for (int panel = 0; panel < panels; panel++) {
                for (int node = 0; node < rule.getNumberOfPoints(); node++) {
                    double moneyness = edges[i - 1] + half * (2 * panel + 1 + rule.getPoint(node));
                    double strike = Math.exp(centre + moneyness);

                    Dual excess = outOfTheMoney(new Lognormal(forward, deviation.apply(strike)), moneyness, strike)
                            .minus(outOfTheMoney(flat, moneyness, strike));
                    sum = sum.plus(excess.times(2 * half * rule.getWeight(node) / strike));
                }
            }
        }
        return sum;
    }

    private static Dual outOfTheMoney(Lognormal end, double moneyness, double strike) {
        double deviation = end.deviation().value();
        return Math.abs(moneyness) > deviation * (DEVIATIONS + deviation / 2)
                ? Dual.ZERO
                : end.option(moneyness > 0 ? 1 : -1, strike);
    }

    /**
     * By strike, the standard deviations of the log spot that give the same European prices as those of the forward.
     */
    private DoubleFunction<Dual> converted(DoubleFunction<Dual> ofForward, double spot) {
        // A unit read at the spot, or over the time left, would put the smile's kinks into the price.
        double unit = Math.max(
                Arrays.stream(vols.strikesBearingOn(vols.asOf(), date))
                        .map(vols.totalVariances(vols.asOf(), date))
                        .map(Math::sqrt)
                        .average()
                        .orElseGet(() -> ofForward.apply(spot).value()),
                0.01);
        // Newton's divided differences.
        Dual[] terms = Arrays.stream(CONVERTED)
                .mapToObj(z -> factor(spot * Math.exp(z * unit), spot))
                .toArray(Dual[]::new);
        int last = terms.length - 1;
        for (int order = 1; order <= last; order++) {
            for (int i = last; i >= order; i--) {
                terms[i] = terms[i].minus(terms[i - 1]).over(CONVERTED[i] - CONVERTED[i - order]);
            }
        }
        return strike -> {
            double z = Math.max(CONVERTED[0], Math.min(Math.log(strike / spot) / unit, CONVERTED[last]));
            Dual factor = terms[last];
            for (int i = last - 1; i >= 0; i--) {
                factor = factor.times(z - CONVERTED[i]).plus(terms[i]);
            }
            return ofForward.apply(strike).times(factor);
        };
    }

    /** The spot's vol over the forward's at one strike, with derivatives from the first-order conversion. */
    private Dual factor(double strike, double spot) {
        TermVols quoted = TermVols.read(market, symbol, strike, date);
        double step = 1e-3;
        double here = ratio(quoted.roughlyOfSpot(market), quoted);
        double up = ratio(quoted.roughlyOfSpot(market.withSpot(symbol, spot * (1 + step))), quoted);
        double down = ratio(quoted.roughlyOfSpot(market.withSpot(symbol, spot * (1 - step))), quoted);
        TermVols higher = quoted.shifted(step);
        Market higherRates =
                market.withRates(Objects.requireNonNull(market.rates()).shifted(step));
        return new Dual(
                ratio(quoted.exactlyOfSpot(market), quoted),
                (up - down) / (2 * step * spot),
                (up - 2 * here + down) / Math.pow(step * spot, 2),
                (ratio(higher.roughlyOfSpot(market), higher) - here) / step,
                (ratio(quoted.roughlyOfSpot(higherRates), quoted) - here) / step);
    }

    private static double ratio(TermVols ofSpot, TermVols ofForward) {
        int last = ofForward.size() - 1;
        return ofForward.total(last) > 0 ? ofSpot.vol(last) / ofForward.vol(last) : 1;
    }
}
