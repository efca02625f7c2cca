package dev.pawl.core;

import dev.pawl.domain.product.Product;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Valuation;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trade as pricing sees it, for tools that value it in other ways or other markets.
 *
 * @param claim what it is still to pay; absent if it has ended, or is pending for want of an observation
 * @param market its market at its valuation time
 * @param history its life so far as it now stands: corrections folded in, and no sequence numbers
 * @param nextDate the next of its dates to fall due
 */
public record TradeView(
        Valuation valuation,
        Product product,
        @Nullable Claim claim,
        Market market,
        Valuer valuer,
        List<LifecycleEvent> history,
        @Nullable Instant nextDate) {}
