package dev.pawl.pricing.solve;

import dev.pawl.domain.Check;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.math.Roots;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Market;
import java.util.function.DoubleUnaryOperator;

/** The one flat Black-Scholes vol at which a European or American option has a given price. The quoted vols are not used. */
public final class ImpliedVol {
    private static final double FIRST_TRY = 0.25;
    private static final double PROBE_VOL = 1e-3;

    private ImpliedVol() {}

    /** Without cash dividends the vol is as precise as the price determines it. */
    public static Solution of(European option, double price, Market market, Valuer valuer) {
        return solve(option, price, market, valuer, 1e-15, 1024);
    }

    /** As precise as the engine's prices. */
    public static Solution of(American option, double price, Market market, Valuer valuer) {
        return solve(option, price, market, valuer, 1e-9, 8);
    }

    /** Prices within {@code precision} of each other, relatively, count as equal. */
    private static Solution solve(
            SingleAssetClaim option, double price, Market market, Valuer valuer, double precision, double highest) {
        Check.that(Double.isFinite(price), "price", "must be a finite number");
        Asset asset = market.asset(option.underlying());
        DoubleUnaryOperator priceAt = vol -> valuer.price(
                option,
                market.with(asset.withVols(VolSurface.flat(market.now(), vol)).withDynamics(BlackScholes.DYNAMICS)));
        double least = priceAt.applyAsDouble(0);
        double slack = precision * (least > 0 ? least + asset.spot() : 0);
        if (price < least - slack) {
            return new Solution.None(
                    "the price is below " + RootSearch.format(least) + ", which the option is worth with no vol");
        }
        if (price <= least + slack) {
            return priceAt.applyAsDouble(PROBE_VOL) > least + slack
                    ? new Solution.Unique(0)
                    : new Solution.Several("every low enough vol gives " + RootSearch.format(least)
                            + ", since the option then has no time value");
        }
        double low = 0;
        double reached = least;
        for (double high = FIRST_TRY; high <= highest; high *= 2) {
            reached = priceAt.applyAsDouble(high);
            if (reached > price) {
                double vol = Roots.between(each -> priceAt.applyAsDouble(each) - price, low, high, precision / 100);
                return new Solution.Unique(vol);
            }
            low = high;
        }
        return new Solution.None("the price is too high: even at a vol of " + RootSearch.format(100 * highest)
                + "% the option is worth no more than " + RootSearch.format(reached));
    }
}
