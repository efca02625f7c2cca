package dev.pawl.analytics.explain;

import dev.pawl.core.TradeView;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The market data behind a trade's price, each as one number up to its last date. Internal.
 *
 * @param rate the zero rate, continuously compounded
 */
public record PricingInputs(Instant lastDate, double rate, List<OfSymbol> underlyings) {
    /**
     * One underlying's.
     *
     * @param vol the implied vol at {@code strike}, which is the spot for a trade with no strike; absent if none is quoted
     * @param yield the continuous yield that gives the same forward as its dividends; absent if the forward is zero
     */
    public record OfSymbol(
            String symbol,
            double strike,
            @Nullable Double vol,
            double forward,
            @Nullable Double yield) {}

    /** Absent unless the trade is live and has a date ahead. */
    public static Optional<PricingInputs> of(TradeView trade) {
        Claim claim = trade.claim();
        Market market = trade.market();
        Instant last = claim == null ? null : claim.lastDate().orElse(null);
        if (last == null || !last.isAfter(market.now()) || trade.valuation().status() != Status.LIVE) {
            return Optional.empty();
        }
        double term = Years.between(market.now(), last);
        List<OfSymbol> underlyings = new ArrayList<>();
        for (String symbol : trade.product().underlyings()) {
            Asset asset = market.assets().get(symbol);
            if (asset != null) {
                double strike = Objects.requireNonNullElse(PnlExplainer.volStrikeOf(claim), asset.spot());
                Model carry = market.carry(symbol);
                double forward = carry.forward(term);
                boolean hasVol = asset.vols() != null || asset.dynamics().givenVariance(term) != null;
                underlyings.add(new OfSymbol(
                        symbol,
                        strike,
                        hasVol ? PnlExplainer.vol(market, symbol, strike, last) : null,
                        forward,
                        forward > 0 ? -Math.log(forward * carry.discount(term) / asset.spot()) / term : null));
            }
        }
        return Optional.of(new PricingInputs(last, market.interest().total(term) / term, List.copyOf(underlyings)));
    }
}
