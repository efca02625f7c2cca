package dev.pawl.pricing.claim;

import dev.pawl.domain.product.Right;
import java.time.Instant;

/** A European option whose holder may once lock in the intrinsic value as a floor, paid at expiry. */
public record ShoutOption(String underlying, Right right, double strike, Instant expiry) implements SingleAssetClaim {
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
