package dev.pawl.core;

import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.QuantoMarket;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to price a trade that has not ended, on any thread. Internal.
 *
 * @param claim absent if the trade is pending whatever its engine might say
 * @param market the same object for all the trades that share one
 */
public record OpenPosition(
        TradeFacts facts,
        String currency,
        double quantity,
        @Nullable Claim claim,
        Valuer valuer,
        QuantoMarket market) {}
