package dev.pawl.pricing.claim;

import java.time.Instant;

/** One share, worth the spot. It has no dates. */
public record Share(String underlying) implements SingleAssetClaim {
    @Override
    public Instant nextDate() {
        return Instant.MAX;
    }

    @Override
    public Instant horizon() {
        return Instant.MAX;
    }

    @Override
    public boolean readsVols() {
        return false;
    }
}
