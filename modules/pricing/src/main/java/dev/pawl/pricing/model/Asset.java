package dev.pawl.pricing.model;

import dev.pawl.domain.market.VolSurface;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's market data.
 *
 * @param vols absent if none has been quoted; a share or a forward needs none
 * @param yield continuously compounded
 * @param payouts discrete dividends in order; those already gone ex are ignored
 * @param future whether the spot is a futures price, which has no drift, yield or dividends
 */
public record Asset(
        String symbol, double spot, @Nullable VolSurface vols, double yield, List<Payout> payouts, boolean future) {
    /** At {@code exAt} the spot drops by {@code fraction} of itself and then by {@code cash}, stopping at zero. */
    public record Payout(Instant exAt, double cash, double fraction) {}

    public Asset {
        payouts = List.copyOf(payouts);
    }

    public Asset withSpot(double newSpot) {
        return new Asset(symbol, newSpot, vols, yield, payouts, future);
    }

    public Asset withVols(VolSurface newVols) {
        return new Asset(symbol, spot, newVols, yield, payouts, future);
    }

    public Asset withPayouts(List<Payout> newPayouts) {
        return new Asset(symbol, spot, vols, yield, newPayouts, future);
    }
}
