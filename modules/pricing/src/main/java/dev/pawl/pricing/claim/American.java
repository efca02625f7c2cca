package dev.pawl.pricing.claim;

import dev.pawl.domain.product.Right;
import java.time.Instant;

/** A call or put that may be exercised at any time up to expiry. */
public record American(String underlying, Right right, double strike, Instant expiry) implements SingleAssetClaim {
    @Override
    public Double volStrike() {
        return strike;
    }

    @Override
    public Instant nextDate() {
        return expiry;
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public boolean stopsAnyTime() {
        return true;
    }
}
