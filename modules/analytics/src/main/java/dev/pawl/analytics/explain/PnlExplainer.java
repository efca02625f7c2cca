package dev.pawl.analytics.explain;

import dev.pawl.core.TradeView;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The part of one position's P&amp;L over a period that its Greeks explain. */
public final class PnlExplainer {
    /**
     * A position at the start of a period.
     *
     * @param greeks per unit
     * @param volStrike where it reads the vols; absent, at the money
     * @param horizon its last date; a share has none
     * @param weights of the total variances that it rests on; none stands for that to its last date
     */
    public record Start(
            Market market,
            double quantity,
            Greeks greeks,
            @Nullable Double volStrike,
            @Nullable Instant horizon,
            List<Dated> weights) {
        /** For a live trade. */
        public static Start of(TradeView trade) {
            Claim claim = Objects.requireNonNull(trade.claim());
            Valuation valuation = trade.valuation();
            return new Start(
                    trade.market(),
                    valuation.quantity(),
                    Objects.requireNonNull(valuation.greeks()),
                    volStrikeOf(claim),
                    claim.lastDate().orElse(null),
                    weightsOf(claim));
        }
    }

    private static final double MIN_PERIODS_LEFT = 3;
    private static final double UNCHANGED_VOL = 1e-9;

    private PnlExplainer() {}

    /** Only the Greeks' parts are filled in. {@code changes} gives, by its name at the start, a symbol's corporate actions since.
     *
     * @param end the Greeks now, if the position is the same. Their change gives the cross terms, by the trapezium rule.
     */
    public static PnlExplain explain(
            Start start, Market now, @Nullable Greeks end, Function<String, ShareChange> changes) {
        Greeks greeks = start.greeks;
        // Against the old market rolled forward, since rolling down a curve is part of theta.
        Market rolled = start.market.at(now.now());
        Instant horizon = Objects.requireNonNullElse(start.horizon, now.now());
        double term = Years.between(now.now(), horizon);
        double period = Years.between(start.market.now(), now.now());
        // Close to expiry, Greeks change too fast for their two ends to say much about the time between.
        boolean hasEnd = end != null
                && term >= MIN_PERIODS_LEFT * period
                && greeks.delta().keySet().stream()
                        .allMatch(symbol -> changes.apply(symbol).equals(ShareChange.none(symbol)));
        Greeks last = end != null && hasEnd ? end : greeks;
        double theta = (greeks.theta() + last.theta()) / 2 * (period + Math.min(term, 0));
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
            double gammaThen = greeks.gamma().getOrDefault(symbol, 0.0);
            double gammaNow = last.gamma().getOrDefault(symbol, 0.0);
            gamma += (2 * gammaThen + gammaNow) * move * move / 6;
            double perVol =
                    (greeks.vega().getOrDefault(symbol, 0.0) + last.vega().getOrDefault(symbol, 0.0)) / 2;
            double volMove = 0;
            if (perVol != 0 && term > 0) {
                double strike = Objects.requireNonNullElse(start.volStrike, before.spot());
                volMove = parallelMove(
                        variance(rolled, symbol, strike, horizon),
                        variance(now, change.symbol(), change.toNew(strike), horizon),
                        start.weights.isEmpty() ? List.of(new Dated(horizon, 1)) : start.weights,
                        now.now());
                vega += perVol * volMove;
            }
            if (hasEnd) {
                // The change in delta that this spot's own move does not account for: cross gamma, vanna or charm.
                double cross =
                        (last.delta().getOrDefault(symbol, 0.0) - each.getValue() - (gammaThen + gammaNow) / 2 * move)
                                * move
                                / 2;
                if (greeks.delta().size() > 1) {
                    gamma += cross;
                } else if (Math.abs(volMove) > UNCHANGED_VOL) {
                    vega += cross;
                } else {
                    theta += cross;
                }
            }
            if (term > 0 && !before.hasCarryOf(after)) {
                double spot = change.toOld(after.spot());
                dividends += each.getValue()
                        * spot
                        * (carried(now, after, term) - carried(now, before.withSpot(spot), term));
            }
        }

        double rates = greeks.rho() == 0 || term <= 0 || Objects.equals(rolled.rates(), now.rates())
                ? 0
                : greeks.rho() * (now.interest().total(term) - rolled.interest().total(term)) / term;
        return PnlExplain.ZERO.plus(
                start.quantity, new PnlExplain(delta, gamma, vega, theta, rates, dividends, 0, 0, 0, 0));
    }

    public static @Nullable Double volStrikeOf(@Nullable Claim claim) {
        return claim instanceof SingleAssetClaim single ? single.volStrike() : null;
    }

    public static List<Dated> weightsOf(@Nullable Claim claim) {
        return claim instanceof ContingentClaim option ? option.varianceWeights() : List.of();
    }

    static double vol(Market market, String symbol, double strike, Instant horizon) {
        return vol(variance(market, symbol, strike, horizon), Years.between(market.now(), horizon));
    }

    private static double vol(Accrual variance, double term) {
        return Math.sqrt(Math.max(variance.total(term), 0) / term);
    }

    /** Of the vols that vega is measured in: the quoted ones, unless the model has its own. */
    private static Accrual variance(Market market, String symbol, double strike, Instant horizon) {
        Accrual given = market.asset(symbol).dynamics().givenVariance(Years.between(market.now(), horizon));
        return given != null ? given : market.vols(symbol).varianceFrom(market.now(), strike, horizon);
    }

    /** The shift of every vol that would change the weighted variance as much as the real moves have. */
    private static double parallelMove(Accrual before, Accrual after, List<Dated> weights, Instant now) {
        double change = 0;
        double perVol = 0;
        for (Dated weight : weights) {
            double term = Years.between(now, weight.at());
            if (term > 0) {
                change += weight.value() * (after.total(term) - before.total(term));
                perVol += weight.value() * (vol(after, term) + vol(before, term)) * term;
            }
        }
        return perVol == 0 ? 0 : change / perVol;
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
