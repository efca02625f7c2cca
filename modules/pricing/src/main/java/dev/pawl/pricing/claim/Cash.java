package dev.pawl.pricing.claim;

import java.time.Instant;
import java.util.List;

/** A known amount. One that is due now or overdue is worth its face. */
public record Cash(double amount, Instant payAt) implements Claim {
    @Override
    public List<String> underlyings() {
        return List.of();
    }
}
