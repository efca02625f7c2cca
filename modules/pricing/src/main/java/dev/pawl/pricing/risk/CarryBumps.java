package dev.pawl.pricing.risk;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.result.BucketedRisk.Measure;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.QuoteKey;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A bump of each zero rate, yield and cash dividend of a market. */
final class CarryBumps {
    private static final double RATE_STEP = 5e-5;

    /** As a share of the spot. */
    private static final double DIVIDEND_STEP = 5e-5;

    private CarryBumps() {}

    static List<Bump> of(QuantoMarket market) {
        Market plain = market.plain();
        List<Bump> bumps = new ArrayList<>();
        addCurve(
                plain.rates(),
                Measure.RHO,
                Currencies.parentOf(plain.currency()),
                curve -> market.with(plain.withRates(curve)),
                bumps);
        SortedMap<String, RateCurve> foreign = new TreeMap<>();
        market.drifts().values().forEach(drift -> foreign.put(drift.localCurrency(), drift.localRates()));
        foreign.forEach((currency, rates) -> addCurve(
                rates,
                Measure.RHO,
                currency,
                curve -> market.withEachDrift((symbol, drift) ->
                        drift.localCurrency().equals(currency) ? drift.withLocalRates(curve) : drift),
                bumps));
        for (Asset asset : new TreeMap<>(plain.assets()).values()) {
            String symbol = asset.symbol();
            addCurve(
                    asset.yieldCurve(),
                    Measure.YIELD,
                    symbol,
                    curve -> market.with(plain.with(asset.withYields(curve))),
                    bumps);
            if (asset.yieldCurve() == null && asset.yield() != 0) {
                bumps.add(new Bump(
                        RiskFactor.of(Measure.YIELD, symbol),
                        RATE_STEP,
                        Instant.MIN,
                        null,
                        () -> market.with(plain.shifted(QuoteKey.of(QuoteKey.Kind.YIELD, symbol), RATE_STEP))));
            }
            double step = DIVIDEND_STEP * asset.spot();
            for (Asset.Payout payout : asset.payouts()) {
                if (payout.cash() > 0 && payout.exAt().isAfter(plain.now()) && step > 0) {
                    QuoteKey key = QuoteKey.of(QuoteKey.Kind.DIVIDEND, symbol).on(payout.exAt());
                    Instant after = asset.dynamics() instanceof StochasticVolatility
                            ? Instant.MIN
                            : payout.exAt().minusNanos(1);
                    bumps.add(new Bump(
                            new RiskFactor(Measure.DIVIDEND, symbol, payout.exAt(), null),
                            step,
                            after,
                            null,
                            () -> market.with(plain.shifted(key, step))));
                }
            }
        }
        return bumps;
    }

    private static void addCurve(
            @Nullable RateCurve curve,
            Measure measure,
            String name,
            Function<RateCurve, QuantoMarket> markets,
            List<Bump> bumps) {
        List<RateCurve.Pillar> pillars = curve == null ? List.of() : curve.pillars();
        for (int i = 0; curve != null && i < pillars.size(); i++) {
            Instant date = pillars.get(i).date();
            bumps.add(new Bump(
                    new RiskFactor(measure, name, pillars.size() == 1 ? null : date, null),
                    RATE_STEP,
                    i == 0 ? Instant.MIN : pillars.get(i - 1).date(),
                    null,
                    () -> markets.apply(curve.shifted(RATE_STEP, date::equals))));
        }
    }
}
