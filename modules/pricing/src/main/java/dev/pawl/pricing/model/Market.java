package dev.pawl.pricing.model;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Asian;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.SingleAssetClaim;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a price depends on, in one currency. Asking for what it lacks throws an {@link UnpriceableException} that
 * says what is missing.
 */
public record Market(
        Instant now,
        String currency,
        @Nullable RateCurve rates,
        Map<String, Asset> assets,
        Map<SymbolPair, Double> correlations) {
    public Market {
        assets = Map.copyOf(assets);
        correlations = Map.copyOf(correlations);
    }

    /** One stock in dollars, with a flat rate, yield and vol. */
    public static Market flat(Instant now, String symbol, double spot, double rate, double yield, double vol) {
        Asset asset = new Asset(symbol, spot, VolSurface.flat(now, vol), yield, List.of(), false);
        return new Market(now, Underlying.DEFAULT_CURRENCY, RateCurve.flat(now, rate), Map.of(symbol, asset), Map.of());
    }

    public Asset asset(String symbol) {
        Asset asset = assets.get(symbol);
        if (asset == null) {
            throw new UnpriceableException("no spot for " + symbol);
        }
        return asset;
    }

    /** Interest accruing from now. */
    public Accrual interest() {
        if (rates == null) {
            throw new UnpriceableException("no rates for " + currency);
        }
        return rates.from(now);
    }

    public double correlation(String one, String other) {
        if (one.equals(other)) {
            return 1;
        }
        Double value = correlations.get(SymbolPair.of(one, other));
        if (value == null) {
            throw new UnpriceableException("no correlation for " + one + " and " + other);
        }
        return value;
    }

    /** The model that {@code claim} is priced in: its underlying's, with the vols at its strike. */
    public Model model(SingleAssetClaim claim) {
        return claim instanceof Share || claim instanceof ForwardContract || isAverageForward(claim)
                ? carry(claim.underlying())
                : model(claim.underlying(), claim.volStrike());
    }

    /** An underlying's model, with the vols at {@code strike}, or at the spot if there is none. */
    public Model model(String symbol, @Nullable Double strike) {
        Asset asset = asset(symbol);
        Accrual interest = interest();
        VolSurface vols = asset.vols();
        if (vols == null) {
            throw new UnpriceableException("no volatility for " + symbol);
        }
        try {
            return Model.of(now, asset, interest, vols.varianceFrom(now, strike == null ? asset.spot() : strike));
        } catch (InvalidInputException e) {
            throw new UnpriceableException("the volatility of " + symbol + " is unusable: " + e.problem());
        }
    }

    /** An underlying's drift and discounting alone, for what is linear in the spot. Its vol is zero. */
    public Model carry(String symbol) {
        return Model.of(now, asset(symbol), interest(), Accrual.constant(0));
    }

    /** The same spots and forwards at another time. */
    public Market at(Instant time) {
        return new Market(time, currency, rates, assets, correlations);
    }

    public Market with(Asset asset) {
        Map<String, Asset> changed = new HashMap<>(assets);
        changed.put(asset.symbol(), asset);
        return new Market(now, currency, rates, changed, correlations);
    }

    public Market withSpot(String symbol, double spot) {
        return with(asset(symbol).withSpot(spot));
    }

    public Market withRates(RateCurve curve) {
        return new Market(now, currency, curve, assets, correlations);
    }

    public Market withCorrelation(String one, String other, double value) {
        Map<SymbolPair, Double> changed = new HashMap<>(correlations);
        changed.put(SymbolPair.of(one, other), value);
        return new Market(now, currency, rates, assets, changed);
    }

    private static boolean isAverageForward(SingleAssetClaim claim) {
        return claim instanceof AverageOption option
                && option.payoff() == Asian.Payoff.FORWARD
                && option.average() == Asian.Average.ARITHMETIC;
    }
}
