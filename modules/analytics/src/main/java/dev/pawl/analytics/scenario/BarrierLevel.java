package dev.pawl.analytics.scenario;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;

/**
 * A barrier that a claim has yet to reach.
 *
 * @param level for a barrier on listed dates, that of the next date
 * @param until the last time that it is monitored
 */
public record BarrierLevel(String symbol, Direction direction, double level, boolean continuous, Instant until) {
    private static final double TRADING_DAYS = 252;

    public static List<BarrierLevel> of(Claim claim) {
        return claim.openBarriers().stream()
                .map(each -> new BarrierLevel(
                        each.symbol(), each.direction(), each.level(), each.continuous(), each.until()))
                .toList();
    }

    /**
     * The log distance from the spot, in standard deviations at the money up to {@code until}. It is negative beyond the barrier, and not finite without a vol. Internal.
     */
    public double deviationsFrom(Asset asset, Instant now) {
        VolSurface vols = asset.vols();
        double variance =
                vols == null ? Double.NaN : vols.varianceFrom(now, asset.spot()).total(Years.between(now, until));
        return direction.sign() * Math.log(level / asset.spot()) / Math.sqrt(variance);
    }

    /** The same in standard deviations of one trading day, at that vol. Internal. */
    public double dailyDeviationsFrom(Asset asset, Instant now) {
        return deviationsFrom(asset, now) * Math.sqrt(Years.between(now, until) * TRADING_DAYS);
    }

    /** Whether a tick at the market's spot would knock. */
    boolean isHitIn(Market market) {
        return continuous && direction.reaches(market.asset(symbol).spot(), level);
    }
}
