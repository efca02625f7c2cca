package dev.pawl.pricing.risk;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.QuantoMarket;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A market with one quote moved.
 *
 * @param after only claims that last beyond this time can depend on it
 * @param smile present where all of one expiry's vols move, for claims that read a single strike
 */
record Bump(
        RiskFactor factor,
        double size,
        Instant after,
        VolSurface.@Nullable Smile smile,
        Supplier<QuantoMarket> market) {}
