package dev.pawl.pricing.model;

import dev.pawl.domain.Check;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Lists and shifts a market's quotes by key. */
final class MarketQuotes {
    private static final List<QuoteKey.Kind> OF_AN_ASSET =
            List.of(QuoteKey.Kind.SPOT, QuoteKey.Kind.VOL, QuoteKey.Kind.YIELD, QuoteKey.Kind.DIVIDEND);

    private MarketQuotes() {}

    static Map<QuoteKey, Double> of(Market market) {
        Map<QuoteKey, Double> quotes = new LinkedHashMap<>();
        addQuotes(market, QuoteKey.of(QuoteKey.Kind.RATE), quotes);
        for (String symbol : new TreeSet<>(market.assets().keySet())) {
            OF_AN_ASSET.forEach(kind -> addQuotes(market, QuoteKey.of(kind, symbol), quotes));
        }
        market.correlations().keySet().stream()
                .sorted(Comparator.comparing(SymbolPair::first).thenComparing(SymbolPair::second))
                .forEach(pair -> quotes.put(
                        QuoteKey.of(QuoteKey.Kind.CORRELATION, pair.first(), pair.second()),
                        market.correlation(pair.first(), pair.second())));
        return Collections.unmodifiableMap(quotes);
    }

    static Market shifted(Market market, QuoteKey key, double shift) {
        if (key.date() != null || key.strike() != null) {
            Map<QuoteKey, Double> alike = new LinkedHashMap<>();
            addQuotes(market, new QuoteKey(key.kind(), key.symbols(), null, null), alike);
            Check.that(
                    alike.keySet().stream().anyMatch(quote -> isNamedBy(quote, key)),
                    "key",
                    "names no quote of this market: " + key);
        }
        String symbol = key.symbols().isEmpty() ? "" : key.symbols().get(0);
        return switch (key.kind()) {
            case SPOT -> market.withSpot(symbol, market.asset(symbol).spot() + shift);
            case VOL ->
                market.with(market.asset(symbol).withVols(market.vols(symbol).shifted(shift, key::covers)));
            case RATE -> market.withRates(market.rateCurve().shifted(shift, date -> key.covers(date, 0)));
            case YIELD -> {
                Asset asset = market.asset(symbol);
                RateCurve curve = asset.yieldCurve();
                yield market.with(
                        curve != null
                                ? asset.withYields(curve.shifted(shift, date -> key.covers(date, 0)))
                                : new Asset(
                                        symbol,
                                        asset.spot(),
                                        asset.vols(),
                                        asset.yield() + shift,
                                        asset.payouts(),
                                        asset.future(),
                                        null,
                                        asset.dynamics()));
            }
            case DIVIDEND ->
                market.with(market.asset(symbol)
                        .withPayouts(market.asset(symbol).payouts().stream()
                                .map(payout -> isCashAhead(payout, market) && key.covers(payout.exAt(), 0)
                                        ? new Asset.Payout(
                                                payout.exAt(), Math.max(payout.cash() + shift, 0), payout.fraction())
                                        : payout)
                                .toList()));
            case CORRELATION ->
                market.withCorrelation(
                        symbol,
                        key.symbols().get(1),
                        market.correlation(symbol, key.symbols().get(1)) + shift);
        };
    }

    /** Adds the quotes of one spot, curve, surface or dividend forecast; none if the market lacks it. */
    private static void addQuotes(Market market, QuoteKey key, Map<QuoteKey, Double> quotes) {
        if (key.kind() == QuoteKey.Kind.RATE) {
            addCurve(key, market.rates(), quotes);
            return;
        }
        Asset asset = market.assets().get(key.symbols().get(0));
        if (asset == null) {
            return;
        }
        switch (key.kind()) {
            case SPOT -> quotes.put(key, asset.spot());
            case VOL -> addVols(key, asset.vols(), quotes);
            case YIELD -> {
                if (asset.yieldCurve() == null) {
                    quotes.put(key, asset.yield());
                }
                addCurve(key, asset.yieldCurve(), quotes);
            }
            case DIVIDEND ->
                asset.payouts().stream()
                        .filter(payout -> isCashAhead(payout, market))
                        .forEach(payout -> quotes.put(key.on(payout.exAt()), payout.cash()));
            case RATE, CORRELATION -> throw new IllegalArgumentException(key + " is not one underlying's");
        }
    }

    private static boolean isNamedBy(QuoteKey quote, QuoteKey key) {
        return (key.date() == null || key.date().equals(quote.date()))
                && (key.strike() == null || key.strike().equals(quote.strike()));
    }

    private static boolean isCashAhead(Asset.Payout payout, Market market) {
        return payout.cash() > 0 && payout.exAt().isAfter(market.now());
    }

    private static void addCurve(QuoteKey key, @Nullable RateCurve curve, Map<QuoteKey, Double> quotes) {
        if (curve != null) {
            curve.pillars().forEach(pillar -> quotes.put(key.on(pillar.date()), pillar.rate()));
        }
    }

    private static void addVols(QuoteKey key, @Nullable VolSurface vols, Map<QuoteKey, Double> quotes) {
        for (VolSurface.Smile smile : vols == null ? List.<VolSurface.Smile>of() : vols.smiles()) {
            QuoteKey expiry = key.on(smile.date());
            for (int i = 0; i < smile.vols().size(); i++) {
                quotes.put(
                        smile.vols().size() == 1
                                ? expiry
                                : expiry.struckAt(smile.strikes().get(i)),
                        smile.vols().get(i));
            }
        }
    }
}
