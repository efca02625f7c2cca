package dev.pawl.pricing.model;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The drift of an underlying whose payoff is paid in another currency at a fixed rate of one: its own rate, less its
 * yield, less ρ σ σX, where X is the price of its currency in the paying one (Reiner, 1992). That is expressed as a
 * yield against the paying currency's rates, so every engine can price a quanto. Internal.
 *
 * @param volStrike where the underlying's own vols are read
 * @param pair the FX pair's symbol
 * @param pairStrike where the pair's vols are read
 * @param correlation as quoted, of the underlying with the pair
 * @param sign 1 if the pair is X, and -1 if it is the inverse
 */
public record QuantoDrift(
        String localCurrency,
        RateCurve localRates,
        double volStrike,
        String pair,
        VolSurface pairVols,
        double pairStrike,
        double correlation,
        int sign) {
    /** In years: no curve is followed further. */
    private static final double FURTHEST = 100;

    public QuantoDrift withLocalRates(RateCurve rates) {
        return new QuantoDrift(localCurrency, rates, volStrike, pair, pairVols, pairStrike, correlation, sign);
    }

    public QuantoDrift withPair(VolSurface vols, double value) {
        return new QuantoDrift(localCurrency, localRates, volStrike, pair, vols, pairStrike, value, sign);
    }

    /** The asset with the yields that give it this drift when {@code paidRates} are the market's. */
    public Asset applyTo(Asset asset, RateCurve paidRates) {
        VolSurface vols = asset.vols();
        RateCurve ownYields = asset.yieldCurve();
        if (vols == null) {
            return asset;
        }
        Instant asOf = Stream.of(
                        paidRates.asOf(),
                        localRates.asOf(),
                        pairVols.asOf(),
                        ownYields == null ? Instant.MIN : ownYields.asOf())
                .reduce(vols.asOf(), Years::later);
        Accrual paid = paidRates.from(asOf);
        Accrual local = localRates.from(asOf);
        Accrual own = ownYields == null ? Accrual.constant(asset.yield()) : ownYields.from(asOf);
        Accrual variance = vols.varianceFrom(asOf, volStrike);
        Accrual pairVariance = pairVols.varianceFrom(asOf, pairStrike);
        DoubleUnaryOperator yieldAt = t -> paid.rate(t)
                - (asset.future() ? 0 : local.rate(t) - own.rate(t))
                + sign * correlation * Math.sqrt(Math.max(variance.rate(t) * pairVariance.rate(t), 0));
        List<Instant> dates = Stream.of(paid, local, own, variance, pairVariance)
                .flatMapToDouble(each -> Arrays.stream(each.knotsBefore(FURTHEST)))
                .mapToObj(knot -> Years.after(asOf, knot).plusMillis(500).truncatedTo(ChronoUnit.SECONDS))
                .filter(asOf::isBefore)
                .distinct()
                .sorted()
                .toList();
        return new Asset(
                asset.symbol(),
                asset.spot(),
                vols,
                yieldAt.applyAsDouble(0),
                asset.future() ? List.of() : asset.payouts(),
                false,
                dates.isEmpty() ? null : curve(asOf, dates, yieldAt),
                asset.dynamics());
    }

    /**
     * What the Greeks gain because the drift depends on both vols and on the correlation.
     *
     * @param perYield the derivative of the price in the asset's yield
     */
    public Greeks greeks(Market market, String symbol, double perYield) {
        double vol = Math.sqrt(
                market.vols(symbol).varianceFrom(market.now(), volStrike).total(1));
        double pairVol =
                Math.sqrt(pairVols.varianceFrom(market.now(), pairStrike).total(1));
        double scale = sign * perYield;
        return pair.equals(symbol)
                ? new Greeks(Map.of(), Map.of(), Map.of(symbol, 2 * scale * vol), 0, 0, Map.of())
                : new Greeks(
                        Map.of(),
                        Map.of(),
                        Map.of(symbol, scale * correlation * pairVol, pair, scale * correlation * vol),
                        0,
                        0,
                        Map.of(SymbolPair.of(symbol, pair).toString(), scale * vol * pairVol));
    }

    /** The zero curve of a forward yield that changes only on these dates. */
    private static RateCurve curve(Instant asOf, List<Instant> dates, DoubleUnaryOperator forward) {
        List<RateCurve.Pillar> pillars = new ArrayList<>();
        double total = 0;
        double from = 0;
        for (int i = 0; i <= dates.size(); i++) {
            Instant date = i < dates.size() ? dates.get(i) : Years.after(dates.get(i - 1), 1);
            double to = Years.between(asOf, date);
            total += forward.applyAsDouble((from + to) / 2) * (to - from);
            pillars.add(new RateCurve.Pillar(date, total / to));
            from = to;
        }
        return new RateCurve(asOf, pillars);
    }
}
