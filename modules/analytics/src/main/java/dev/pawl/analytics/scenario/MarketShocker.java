package dev.pawl.analytics.scenario;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Models;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.QuoteKey;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Applies shocks to markets.
 *
 * @param base the currency that others move against
 * @param fxPairs by symbol, the currency that it is the price of and the one that it is quoted in
 */
record MarketShocker(@Nullable String base, Map<String, List<String>> fxPairs) {
    /** Skew tilts vols between these shares of the spot, and moves those beyond as it does the ends. */
    private static final List<Double> TILTED = List.of(0.5, 1.0, 1.5);

    /** The factor by which a currency's price in the base moves. */
    double fxFactor(Shock shock, String currency) {
        String parent = Currencies.parentOf(currency);
        return base != null && parent.equals(Currencies.parentOf(base))
                ? 1
                : 1 + shock.fx().on(parent);
    }

    double spot(Shock shock, Asset asset) {
        List<String> pair = fxPairs.get(asset.symbol());
        // In decimals, so that a fall of 10% from 100 touches a barrier at 90.
        double spot =
                Decimals.times(asset.spot(), Decimals.minus(1, -shock.spot().on(asset.symbol())));
        return pair == null ? spot : spot * fxFactor(shock, pair.get(0)) / fxFactor(shock, pair.get(1));
    }

    Market withSpots(Shock shock, Market market) {
        Market moved = market;
        for (Asset asset : market.assets().values()) {
            moved = moved.withSpot(asset.symbol(), spot(shock, asset));
        }
        return moved;
    }

    /** Every move but those of the spots. */
    static Market withQuotes(Shock shock, QuantoMarket parts) {
        Market market = parts.plain();
        Market moved = market.rates() == null || shock.rate() == 0
                ? market
                : market.shifted(QuoteKey.of(QuoteKey.Kind.RATE), shock.rate());
        for (Asset asset : market.assets().values()) {
            String symbol = asset.symbol();
            moved = moved.with(withVols(
                    withDividends(asset, 1 + shock.dividend().on(symbol)),
                    shock.vol().on(symbol),
                    shock.skew().on(symbol),
                    market.now()));
        }
        for (Map.Entry<SymbolPair, Double> each : market.correlations().entrySet()) {
            moved = moved.withCorrelation(
                    each.getKey().first(), each.getKey().second(), correlation(shock, each.getValue()));
        }
        return parts.with(moved)
                .withEachDrift((symbol, drift) -> drift.withLocalRates(
                                drift.localRates().shifted(shock.rate()))
                        .withPair(
                                drift.pairVols().shifted(shock.vol().on(drift.pair())),
                                symbol.equals(drift.pair()) ? 1 : correlation(shock, drift.correlation())))
                .withDrifts();
    }

    private static double correlation(Shock shock, double value) {
        return Math.max(-1, Math.min(value + shock.correlation(), 1));
    }

    private static Asset withDividends(Asset asset, double factor) {
        if (factor == 1) {
            return asset;
        }
        RateCurve yields = asset.yieldCurve();
        return new Asset(
                asset.symbol(),
                asset.spot(),
                asset.vols(),
                factor * asset.yield(),
                asset.payouts().stream()
                        .map(each -> new Asset.Payout(
                                each.exAt(), factor * each.cash(), Math.min(factor * each.fraction(), 0.999)))
                        .toList(),
                asset.future(),
                yields == null
                        ? null
                        : new RateCurve(
                                yields.asOf(),
                                yields.pillars().stream()
                                        .map(each -> new RateCurve.Pillar(each.date(), factor * each.rate()))
                                        .toList()),
                asset.dynamics());
    }

    private static Asset withVols(Asset asset, double shift, double skew, Instant now) {
        VolSurface vols = asset.vols();
        if (asset.dynamics() instanceof Heston heston && heston.given() != null) {
            return asset.withDynamics(Heston.of(heston.given().shiftVol(shift)));
        }
        if (vols == null || (shift == 0 && skew == 0)) {
            return asset;
        }
        VolSurface shifted = vols.agedTo(now).shifted(shift);
        if (skew == 0) {
            return asset.withVols(shifted);
        }
        Asset tilted = asset.withVols(new VolSurface(
                shifted.asOf(),
                shifted.smiles().stream()
                        .map(smile -> tilted(smile, skew, asset.spot()))
                        .toList(),
                vols.quoted()));
        // Local vol with no skew had been priced as Black-Scholes.
        return asset.dynamics().name().equals(ModelName.LOCAL_VOL.text())
                ? tilted.withDynamics(Models.dynamics(null, ModelName.LOCAL_VOL, tilted))
                : tilted;
    }

    private static VolSurface.Smile tilted(VolSurface.Smile smile, double skew, double spot) {
        List<Double> strikes = smile.strikes().size() > 1
                ? smile.strikes()
                : TILTED.stream().map(share -> share * spot).toList();
        return new VolSurface.Smile(
                smile.date(),
                strikes,
                strikes.stream()
                        .map(strike -> Math.max(
                                smile.vol(strike)
                                        + 10
                                                * skew
                                                * (1 - Math.max(TILTED.get(0), Math.min(strike / spot, TILTED.get(2)))),
                                0))
                        .toList());
    }
}
