package dev.pawl.core;

import dev.pawl.core.lifecycle.EvaluatedTrade;
import dev.pawl.core.lifecycle.LifecycleStatus;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A trade's lifecycle as it stands, with no price. Immutable. Internal. */
public final class TradeOutlook {
    private final EvaluatedTrade trade;
    private final String currency;

    TradeOutlook(EvaluatedTrade trade, String currency) {
        this.trade = trade;
        this.currency = currency;
    }

    public TradeFacts facts() {
        return trade.facts();
    }

    public String currency() {
        return currency;
    }

    public boolean hasEnded() {
        return trade.hasEnded();
    }

    /** What partial exercises have left. */
    public double quantity() {
        return trade.lifecycle().quantity();
    }

    /** The cash so far, for the whole position. */
    public double paid() {
        return trade.paid();
    }

    /** What one unit is still to pay; absent unless the trade is live. */
    public @Nullable Claim claim() {
        return !trade.hasEnded() && trade.lifecycle().status() instanceof LifecycleStatus.Live live
                ? live.claim()
                : null;
    }

    public @Nullable Instant nextDate() {
        return trade.hasEnded() ? null : trade.lifecycle().nextDate();
    }

    /** Whether it has fixed, knocked, paid or ended since a time. */
    public boolean hasStepAfter(Instant time) {
        return trade.lifecycle().lastStepAfter(time).isAfter(time);
    }
}
