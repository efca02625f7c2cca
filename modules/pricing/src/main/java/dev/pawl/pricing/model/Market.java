package dev.pawl.pricing.model;

import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The market data that a price depends on, at one time and in one currency. Asking for what it lacks throws an
 * {@link UnpriceableException} that says what is missing.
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
        return rateCurve().from(now);
    }

    RateCurve rateCurve() {
        if (rates == null) {
            throw new UnpriceableException("no rates for " + currency);
        }
        return rates;
    }

    /** Every quote by its key, in a fixed order. */
    public Map<QuoteKey, Double> quotes() {
        return MarketQuotes.of(this);
    }

    /**
     * This market with {@code shift} added to each quote that a key names. Vols and dividends stop at zero.
     *
     * @throws dev.pawl.domain.InvalidInputException if the key has a date or a strike that is not quoted
     */
    public Market shifted(QuoteKey key, double shift) {
        return MarketQuotes.shifted(this, key, shift);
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
        return claim.readsVols()
                ? model(claim.underlying(), claim.volStrike(), claim.horizon())
                : carry(claim.underlying());
    }

    /** The model of each of a claim's underlyings, in order. */
    public List<Model> models(ContingentClaim claim) {
        List<String> symbols = claim.underlyings();
        return IntStream.range(0, symbols.size())
                .mapToObj(i -> model(symbols.get(i), claim.volStrike(i), claim.horizon()))
                .toList();
    }

    /** As {@link #model(String, Double, Instant)}, for a horizon at the last quoted date. */
    public Model model(String symbol, @Nullable Double strike) {
        List<VolSurface.Smile> smiles = vols(symbol).smiles();
        Instant last = smiles.get(smiles.size() - 1).date();
        return model(symbol, strike, last.isAfter(now) ? last : Years.after(now, 1));
    }

    /**
     * An underlying's model up to {@code horizon}, with the vols at {@code strike}, or at the spot if there is none.
     * Vols of the forward become the spot vols that give the same Europeans at each quoted date and at the horizon.
     */
    public Model model(String symbol, @Nullable Double strike, Instant horizon) {
        Asset asset = asset(symbol);
        Accrual given = asset.dynamics().givenVariance(Years.between(now, horizon));
        if (given != null) {
            return carry(symbol).withVariance(given).withDynamics(asset.dynamics());
        }
        double level = strike == null ? asset.spot() : strike;
        Model quoted = quotedModel(symbol, level, horizon)
                .withDynamics(asset.dynamics().fittedTo(this, symbol));
        if (!asset.needsSpotVols(now, horizon) || !asset.dynamics().isLognormal()) {
            return quoted;
        }
        TermVols spotVols = TermVols.read(this, symbol, level, horizon).exactlyOfSpot(this);
        return quoted.withVariance(spotVols.surface().varianceFrom(now, level));
    }

    /** The same with the vols as they are quoted, be they of the spot or of the forward. Internal. */
    public Model quotedModel(String symbol, double strike, Instant horizon) {
        return Model.of(now, asset(symbol), interest(), vols(symbol).varianceFrom(now, strike, horizon));
    }

    /**
     * Whether its vols up to {@code horizon} are of the forward, and cash dividends make spot vols differ. Internal.
     */
    public boolean needsSpotVols(String symbol, Instant horizon) {
        return asset(symbol).needsSpotVols(now, horizon);
    }

    /** The same for any of a claim's underlyings. Internal. */
    public boolean needsSpotVols(ContingentClaim claim) {
        for (String symbol : claim.underlyings()) {
            Asset asset = assets.get(symbol);
            if (asset != null && asset.needsSpotVols(now, claim.horizon())) {
                return true;
            }
        }
        return false;
    }

    /** Whether the vols of any of a claim's underlyings depend on the strike. Internal. */
    public boolean hasSmile(Claim claim) {
        for (String symbol : claim.underlyings()) {
            Asset asset = assets.get(symbol);
            VolSurface vols = asset == null ? null : asset.vols();
            if (vols != null && vols.hasSmile()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the dynamics of all of a claim's underlyings pass a test. Internal. */
    public boolean allDynamics(Claim claim, Predicate<AssetDynamics> test) {
        for (String symbol : claim.underlyings()) {
            Asset asset = assets.get(symbol);
            if (asset != null && !test.test(asset.dynamics())) {
                return false;
            }
        }
        return true;
    }

    /** An underlying's vols. */
    public VolSurface vols(String symbol) {
        VolSurface vols = asset(symbol).vols();
        if (vols == null) {
            throw new UnpriceableException("no volatility for " + symbol);
        }
        return vols;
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
}
