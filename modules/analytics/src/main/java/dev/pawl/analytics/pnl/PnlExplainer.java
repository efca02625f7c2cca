package dev.pawl.analytics.pnl;

import dev.pawl.core.TradeView;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The part of one position's P&amp;L over a period that its Greeks at the start explain. */
public final class PnlExplainer {
    /**
     * A position at the start of a period.
     *
     * @param greeks per unit
     * @param volStrike where it reads the vols; absent, at the money
     * @param horizon its last date; a share has none
     */
    public record Start(
            Market market,
            double quantity,
            Greeks greeks,
            @Nullable Double volStrike,
            @Nullable Instant horizon) {
        /** For a live trade. */
        public static Start of(TradeView trade) {
            Claim claim = Objects.requireNonNull(trade.claim());
            Valuation valuation = trade.valuation();
            return new Start(
                    trade.market(),
                    valuation.quantity(),
                    Objects.requireNonNull(valuation.greeks()),
                    volStrikeOf(claim),
                    claim.lastDate().orElse(null));
        }
    }

    private PnlExplainer() {}

    /** Only the Greeks' parts are filled in. {@code changes} gives, by its name at the start, a symbol's corporate actions since. */
    public static PnlExplain explain(Start start, Market now, Function<String, ShareChange> changes) {
        Greeks greeks = start.greeks;
        // Against the old market rolled forward, since rolling down a curve is part of theta.
        Market rolled = start.market.at(now.now());
        Instant horizon = Objects.requireNonNullElse(start.horizon, now.now());
        double term = Years.between(now.now(), horizon);
        double delta = 0;
        double gamma = 0;
        double vega = 0;
        double dividends = 0;
        for (Map.Entry<String, Double> each : greeks.delta().entrySet()) {
            String symbol = each.getKey();
            ShareChange change = changes.apply(symbol);
            Asset before = rolled.assets().get(symbol);
            Asset after = now.assets().get(change.symbol());
            if (before == null || after == null) {
                continue;
            }
            double move = change.toOld(cumDividend(after, start.market.now(), now.now())) - before.spot();
            delta += each.getValue() * move;
            gamma += greeks.gamma().getOrDefault(symbol, 0.0) * move * move / 2;
            double perVol = greeks.vega().getOrDefault(symbol, 0.0);
            if (perVol != 0 && term > 0) {
                double strike = Objects.requireNonNullElse(start.volStrike, before.spot());
                vega += perVol
                        * (vol(now, change.symbol(), change.toNew(strike), horizon)
                                - vol(rolled, symbol, strike, horizon));
            }
            if (term > 0 && !before.hasCarryOf(after)) {
                double spot = change.toOld(after.spot());
                dividends += each.getValue()
                        * spot
                        * (carried(now, after, term) - carried(now, before.withSpot(spot), term));
            }
        }
        double theta = greeks.theta() * (Years.between(start.market.now(), now.now()) + Math.min(term, 0));
        double rates = greeks.rho() == 0 || term <= 0 || Objects.equals(rolled.rates(), now.rates())
                ? 0
                : greeks.rho() * (now.interest().total(term) - rolled.interest().total(term)) / term;
        return PnlExplain.ZERO.plus(
                start.quantity, new PnlExplain(delta, gamma, vega, theta, rates, dividends, 0, 0, 0, 0));
    }

    static @Nullable Double volStrikeOf(@Nullable Claim claim) {
        return claim instanceof SingleAssetClaim single ? single.volStrike() : null;
    }

    /** The vol that vega is measured in: the quoted one, unless the model has its own. */
    static double vol(Market market, String symbol, double strike, Instant horizon) {
        double term = Years.between(market.now(), horizon);
        Accrual given = market.asset(symbol).dynamics().givenVariance(term);
        Accrual variance = given != null ? given : market.vols(symbol).varianceFrom(market.now(), strike, horizon);
        return Math.sqrt(Math.max(variance.total(term), 0) / term);
    }

    /** The share of the spot that its yield and dividends leave to the forward. */
    private static double carried(Market market, Asset asset, double term) {
        Model model = market.with(asset).carry(asset.symbol());
        return asset.future() ? 1 : model.forward(term) * model.discount(term) / asset.spot();
    }

    /** The spot with the period's dividends put back. Prices had allowed for their drop, so it is no market move. */
    private static double cumDividend(Asset asset, Instant from, Instant to) {
        double spot = asset.spot();
        for (int i = asset.payouts().size() - 1; i >= 0; i--) {
            Asset.Payout payout = asset.payouts().get(i);
            if (payout.exAt().isAfter(from) && !payout.exAt().isAfter(to)) {
                spot = (spot + payout.cash()) / (1 - payout.fraction());
            }
        }
        return spot;
    }
}
