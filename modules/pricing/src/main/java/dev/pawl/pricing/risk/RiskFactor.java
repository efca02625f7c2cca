package dev.pawl.pricing.risk;

import dev.pawl.domain.result.BucketedRisk;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One quote that risk is measured to.
 *
 * @param name a symbol, a currency, or a pair as {@code A/B}
 * @param date absent for a flat vol, rate or yield
 */
public record RiskFactor(
        BucketedRisk.Measure measure,
        String name,
        @Nullable Instant date,
        @Nullable Double strike) {
    public static RiskFactor of(BucketedRisk.Measure measure, String name) {
        return new RiskFactor(measure, name, null, null);
    }
}
