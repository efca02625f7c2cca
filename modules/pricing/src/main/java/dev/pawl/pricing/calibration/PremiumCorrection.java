package dev.pawl.pricing.calibration;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Corrects American quotes' vols for what the tree in {@link QuoteVols} leaves out. It has one vol, while Pawl's engines
 * read a term structure or a local vol, and let the spot drop at dividends. So a few options of each expiry are priced by the engines on a
 * first surface, and the gaps from the tree, as vols, are spread over the strikes between them.
 */
final class PremiumCorrection {
    private static final int SAMPLES = 6;

    /** A larger gap, as a share of the vol, is at a price that hardly depends on the vol. */
    private static final double LARGEST_GAP = 0.05;

    private PremiumCorrection() {}

    /** {@code market} holds the first surface, of which {@code smile} is this expiry's part. */
    static ExpiryVols apply(ExpiryVols expiry, VolSurface.Smile smile, Market market, String symbol) {
        QuoteVols tree = new QuoteVols(market.carry(symbol), expiry.years(), ExerciseStyle.AMERICAN);
        Map<Right, NavigableMap<Double, Double>> gaps = new EnumMap<>(Right.class);
        for (Right right : Right.values()) {
            double[] strikes = expiry.fitted().stream()
                    .filter(quote -> quote.right() == right)
                    .mapToDouble(VolQuote::strike)
                    .toArray();
            NavigableMap<Double, Double> own = new TreeMap<>();
            for (int i = 0; i < SAMPLES && strikes.length > 0; i++) {
                own.computeIfAbsent(
                        strikes[i * (strikes.length - 1) / (SAMPLES - 1)],
                        strike -> gap(
                                new American(symbol, right, strike, expiry.expiry()), smile.vol(strike), tree, market));
            }
            gaps.put(right, own);
        }
        List<VolQuote> quotes = expiry.quotes().stream()
                .map(quote -> quote.isFitted()
                        ? quote.scaled(
                                1 / (1 + between(Objects.requireNonNull(gaps.get(quote.right())), quote.strike())))
                        : quote)
                .toList();
        return new ExpiryVols(expiry.expiry(), expiry.years(), expiry.forward(), expiry.discount(), quotes);
    }

    /** By what share the tree needs more than {@code vol} to give the engines' price; zero where that cannot be told. */
    private static double gap(American option, double vol, QuoteVols tree, Market market) {
        try {
            double gap = tree.vol(option.right(), option.strike(), Valuer.best().price(option, market)) / vol - 1;
            return Math.abs(gap) <= LARGEST_GAP ? gap : 0;
        } catch (UnpriceableException treeAloneServes) {
            return 0;
        }
    }

    private static double between(NavigableMap<Double, Double> gaps, double strike) {
        Map.Entry<Double, Double> below = Objects.requireNonNull(gaps.floorEntry(strike));
        Map.Entry<Double, Double> above = Objects.requireNonNull(gaps.ceilingEntry(strike));
        double share = strike == below.getKey() ? 0 : (strike - below.getKey()) / (above.getKey() - below.getKey());
        return below.getValue() + share * (above.getValue() - below.getValue());
    }
}
