package dev.pawl.pricing.risk;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.BucketedRisk.Measure;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.QuoteKey;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** One claim's sensitivities, as the bumps of its market are run. The claim is not a portfolio. */
final class LegRisk {
    /** Of the sum of a claim's buckets of one kind, what is rounding. */
    private static final double NEGLIGIBLE = 1e-7;

    /** The bump to a spot for cross gamma, as a share of it. A simulation's noise calls for a wide one. */
    private static final double SPOT_STEP = 2e-3;

    private static final double SIMULATED_SPOT_STEP = 2e-2;

    private final Claim claim;
    private final Valuer valuer;
    private final Market market;
    private final Estimate estimate;
    private final boolean isSimulated;
    private final ToDoubleFunction<Market> changes;
    private final Instant horizon;
    private final boolean readsOneStrike;
    private final Map<RiskFactor, Double> figures = new LinkedHashMap<>();

    /** Throws an {@link UnpriceableException} if the claim has no price. */
    LegRisk(Claim claim, Valuer valuer, Market market) {
        this.claim = claim;
        this.valuer = valuer;
        this.market = market;
        estimate = value(market);
        Valuer.Choice choice = valuer.choose(claim, market);
        isSimulated = choice.isSimulation();
        changes = choice.pricer().priceChanges(claim, market);
        horizon = claim.lastDate().orElse(Instant.MIN);
        readsOneStrike = !(claim instanceof ContingentClaim option && option.readsSmile())
                && market.allDynamics(claim, AssetDynamics::isLognormal);
    }

    double price() {
        return estimate.price();
    }

    boolean dependsOn(Bump bump) {
        RiskFactor factor = bump.factor();
        return horizon.isAfter(bump.after())
                && (factor.measure() == Measure.RHO || claim.underlyings().contains(factor.name()))
                && (factor.measure() != Measure.VEGA
                        || (readsOneStrike == (bump.smile() != null)
                                && estimate.greeks().vega().getOrDefault(factor.name(), 0.0) != 0));
    }

    void measure(Bump bump, Market bumped) {
        double slope = changes.applyAsDouble(bumped) / bump.size();
        RiskFactor factor = bump.factor();
        VolSurface.Smile smile = bump.smile();
        if (slope == 0) {
            return;
        }
        if (smile == null || smile.strikes().size() == 1 || !(claim instanceof ContingentClaim option)) {
            figures.merge(factor, slope, Double::sum);
            return;
        }
        Double own = option.volStrike(option.underlyings().indexOf(factor.name()));
        double strike = own != null ? own : market.asset(factor.name()).spot();
        int found = Collections.binarySearch(smile.strikes(), strike);
        int above = found >= 0 ? found : -found - 1;
        for (int k = Math.max(above - 1, 0);
                k <= Math.min(above, smile.strikes().size() - 1);
                k++) {
            figures.put(
                    new RiskFactor(
                            Measure.VEGA,
                            factor.name(),
                            factor.date(),
                            smile.strikes().get(k)),
                    slope * VolBumps.weight(smile.strikes(), k, strike));
        }
    }

    /** Every figure per unit, once the bumps have been run. */
    Map<RiskFactor, Double> finish(QuantoMarket parts) {
        Greeks greeks = withDrifts(parts);
        greeks.vega().forEach((symbol, vega) -> addUpTo(vega, RiskFactor.of(Measure.VEGA, symbol)));
        addUpTo(greeks.rho(), RiskFactor.of(Measure.RHO, Currencies.parentOf(market.currency())));
        greeks.correlation().forEach((pair, value) -> figures.put(RiskFactor.of(Measure.CORRELATION, pair), value));
        addCrossGammas();
        figures.values().removeIf(value -> value == 0);
        return figures;
    }

    double delta(String symbol) {
        return estimate.greeks().delta().getOrDefault(symbol, 0.0);
    }

    /** A quanto's drifts depend on vols and correlations too. */
    private Greeks withDrifts(QuantoMarket parts) {
        Greeks.Sum sum = new Greeks.Sum();
        sum.add(1, estimate.greeks());
        parts.drifts().forEach((symbol, drift) -> {
            double step = 1e-4;
            double perYield =
                    changes.applyAsDouble(market.shifted(QuoteKey.of(QuoteKey.Kind.YIELD, symbol), step)) / step;
            sum.add(1, drift.greeks(market, symbol, perYield));
        });
        return sum.total();
    }

    /** Buckets come from cheaper solves than the Greek does. What they miss of it is shared out by their sizes. */
    private void addUpTo(double greek, RiskFactor whole) {
        List<Map.Entry<RiskFactor, Double>> buckets = figures.entrySet().stream()
                .filter(each -> each.getKey().measure() == whole.measure()
                        && (whole.measure() == Measure.RHO
                                || each.getKey().name().equals(whole.name())))
                .toList();
        double gross =
                buckets.stream().mapToDouble(each -> Math.abs(each.getValue())).sum();
        buckets.forEach(each -> each.setValue(Math.abs(each.getValue()) < NEGLIGIBLE * gross ? 0 : each.getValue()));
        double missed =
                greek - buckets.stream().mapToDouble(Map.Entry::getValue).sum();
        if (gross == 0) {
            figures.put(whole, greek);
        } else {
            buckets.forEach(each -> each.setValue(each.getValue() + missed * Math.abs(each.getValue()) / gross));
        }
    }

    private void addCrossGammas() {
        List<String> symbols = claim.underlyings();
        for (int i = 1; i < symbols.size(); i++) {
            QuoteKey spot = QuoteKey.of(QuoteKey.Kind.SPOT, symbols.get(i));
            double step = (isSimulated ? SIMULATED_SPOT_STEP : SPOT_STEP)
                    * market.asset(symbols.get(i)).spot();
            Map<String, Double> up = value(market.shifted(spot, step)).greeks().delta();
            Map<String, Double> down =
                    value(market.shifted(spot, -step)).greeks().delta();
            for (String other : symbols.subList(0, i)) {
                figures.put(
                        RiskFactor.of(
                                Measure.CROSS_GAMMA,
                                SymbolPair.of(other, symbols.get(i)).toString()),
                        (up.getOrDefault(other, 0.0) - down.getOrDefault(other, 0.0)) / (2 * step));
            }
        }
    }

    private Estimate value(Market in) {
        Result result = valuer.value(claim, in);
        if (result instanceof Result.Priced priced) {
            return priced.estimate();
        }
        throw new UnpriceableException(((Result.Unpriced) result).reason());
    }
}
