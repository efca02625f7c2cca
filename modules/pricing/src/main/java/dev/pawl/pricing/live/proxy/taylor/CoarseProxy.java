package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevProxy;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A claim's price to second order in each spot and first in time, about one valuation. Delta follows gamma, and the other Greeks stay. */
final class CoarseProxy implements Expansion {
    private final String engine;
    private final Estimate estimate;
    private final List<String> symbols;
    private final double[] centres;
    private final double halfWidth;
    private final double startSeconds;
    private final double floor;
    private final double[] coefficients;

    /** {@code estimate} is in {@code market}, at the cell's centre. */
    CoarseProxy(ContingentClaim claim, String engine, Estimate estimate, Market market, TaylorCell cell) {
        this.engine = engine;
        this.estimate = estimate;
        symbols = claim.underlyings();
        centres = symbols.stream()
                .mapToDouble(symbol -> market.asset(symbol).spot())
                .toArray();
        halfWidth = cell.halfWidth(0);
        startSeconds = MarketPeriod.seconds(market.now());
        floor = claim.canBeNegative() ? Double.NEGATIVE_INFINITY : 0;
        coefficients = centres.length == 1 ? layOut(GreeksAccumulator.measures(estimate)) : new double[0];
    }

    @Override
    public double[] coefficients() {
        return coefficients;
    }

    @Override
    public double centre() {
        return centres[0];
    }

    @Override
    public double halfWidth() {
        return halfWidth;
    }

    @Override
    public double startSeconds() {
        return startSeconds;
    }

    @Override
    public boolean followsSpot() {
        return false;
    }

    @Override
    public Result.Priced result(double[] spots, double seconds) {
        if (centres.length == 1) {
            GreeksAccumulator one = new GreeksAccumulator();
            addTo(one, 1, spots[0], seconds);
            return new Result.Priced(
                    engine,
                    new Estimate(one.price, estimate.error(), one.total().greeks(symbols.get(0)), estimate.boundary()));
        }
        Greeks greeks = estimate.greeks();
        double price = estimate.price() + greeks.theta() * (seconds - startSeconds) / Years.SECONDS;
        Map<String, Double> deltas = new TreeMap<>();
        for (int i = 0; i < centres.length; i++) {
            double move = spots[i] - centres[i];
            double delta = greeks.delta().getOrDefault(symbols.get(i), 0.0);
            double change = move * greeks.gamma().getOrDefault(symbols.get(i), 0.0);
            price += move * (delta + change / 2);
            deltas.put(symbols.get(i), delta + change);
        }
        return new Result.Priced(
                engine,
                new Estimate(
                        Math.max(price, floor),
                        estimate.error(),
                        new Greeks(
                                deltas,
                                greeks.gamma(),
                                greeks.vega(),
                                greeks.theta(),
                                greeks.rho(),
                                greeks.correlation()),
                        estimate.boundary()));
    }

    private double[] layOut(PriceAndGreeks measures) {
        double[] terms = new double[ChebyshevProxy.LENGTH];
        terms[0] = measures.price();
        terms[1] = measures.delta() * halfWidth;
        terms[2] = measures.gamma() * halfWidth * halfWidth / 2;
        terms[ChebyshevProxy.PRICE_TERMS] = measures.theta();
        double[] greeks = {measures.delta(), measures.gamma(), measures.vega(), measures.theta(), measures.rho()};
        for (int which = 0; which < greeks.length; which++) {
            terms[ChebyshevProxy.GREEKS + 2 * which * ChebyshevProxy.GREEK_TERMS] = greeks[which];
        }
        terms[ChebyshevProxy.GREEKS + 1] = measures.gamma() * halfWidth;
        terms[ChebyshevProxy.FLOOR] = floor;
        return terms;
    }
}
