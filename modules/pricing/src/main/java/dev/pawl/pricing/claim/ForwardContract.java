package dev.pawl.pricing.claim;

import java.time.Instant;

/** Pays the spot less the strike at expiry. */
public record ForwardContract(String underlying, double strike, Instant expiry) implements SingleAssetClaim {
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
    public boolean readsVols() {
        return false;
    }

    @Override
    public boolean canBeNegative() {
        return true;
    }
}
