package dev.pawl.pricing.analytic;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The total variance that a smile implies: options of every strike K, held in proportion to 1/K² (Demeterfi, Derman,
 * Kamal and Zou, 1999). Only their excess over the same options at the money's vol is integrated; that is smooth at
 * the forward, and the rest is known.
 */
final class Replication {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(10);
    private static final double DEVIATIONS = 8;
    private static final double MOST_PANELS = 160;

    private Replication() {}

    static Dual totalVariance(Market market, String symbol, VolSurface vols, double t) {
        Curves money = new Curves(market.model(symbol, null));
        Dual forward = money.forward(Dual.spot(money.model().spot()), t);
        if (forward.value() <= 0) {
            throw new UnpriceableException("the dividends of " + symbol + " use up its whole price");
        }
        double[] quoted = vols.smiles().stream()
                .flatMap(smile -> smile.strikes().size() > 1 ? smile.strikes().stream() : Stream.empty())
                .mapToDouble(Double::doubleValue)
                .distinct()
                .toArray();
        DoubleSummaryStatistics deviations = Arrays.stream(quoted)
                .map(strike -> Math.sqrt(market.model(symbol, strike).variance(t)))
                .summaryStatistics();
        double reach = deviations.getMax() * (DEVIATIONS + deviations.getMax() / 2);
        double widest = Math.max(deviations.getMin(), 2 * reach / MOST_PANELS);
        double centre = Math.log(forward.value());
        double[] edges = DoubleStream.concat(
                        DoubleStream.of(-reach, 0, reach),
                        Arrays.stream(quoted).map(strike -> Math.log(strike) - centre))
                .filter(edge -> Math.abs(edge) <= reach)
                .sorted()
                .toArray();
        Lognormal flat = new Lognormal(forward, money.deviation(t));
        Dual sum = money.variance(0, t);
        for (int i = 1; i < edges.length; i++) {
            int panels = (int) Math.ceil((edges[i] - edges[i - 1]) / widest);
            double half = (edges[i] - edges[i - 1]) / (2 * panels);
            for (int panel = 0; panel < panels; panel++) {
                for (int node = 0; node < RULE.getNumberOfPoints(); node++) {
                    double moneyness = edges[i - 1] + half * (2 * panel + 1 + RULE.getPoint(node));
                    double strike = Math.exp(centre + moneyness);
                    int sign = moneyness > 0 ? 1 : -1;
                    Lognormal smiled = new Lognormal(forward, new Curves(market.model(symbol, strike)).deviation(t));
                    Dual excess = smiled.option(sign, strike).minus(flat.option(sign, strike));
                    sum = sum.plus(excess.times(2 * half * RULE.getWeight(node) / strike));
                }
            }
        }
        return sum;
    }
}
