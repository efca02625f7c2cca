package dev.pawl.core.repricing;

import dev.pawl.core.bookkeeping.TradeState;
import dev.pawl.core.lifecycle.JournalPosition;
import dev.pawl.core.market.TradeMarket;
import dev.pawl.domain.state.Print;
import dev.pawl.pricing.live.Exposure;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoDrift;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One repricing of a group: its trades and market as of one journal entry, and the result once it is finished. */
public final class Repricing {
    /** The priority of a close, which no later repricing supersedes. */
    public static final int CLOSE = Integer.MAX_VALUE;

    final JournalPosition entry;
    final Market market;
    final @Nullable Market anchor;
    final Map<String, QuantoDrift> drifts;

    /** Each symbol's last tick at that entry; absent if the repricing finishes before the next entry. */
    final @Nullable Map<String, Print> ticks;

    /**
     * The changed positions that the pricer has not been given yet. A trade that has left the group has an empty one.
     */
    Map<TradeState, Optional<Position>> changes;

    /** The highest priority among the entries that it covers; see {@link dev.pawl.core.Shard#priorityOf}. */
    int priority;

    boolean hasBegun;

    /** It was superseded or cancelled, and no total that needs it will be published. */
    boolean isDropped;

    /** The group's value and Greeks, once the repricing is finished. */
    @Nullable
    Exposure exposure;

    /** How many trades {@code exposure} covers. */
    int trades;

    Repricing(
            JournalPosition entry,
            TradeMarket market,
            @Nullable Market anchor,
            @Nullable Map<String, Print> ticks,
            Map<TradeState, Optional<Position>> changes) {
        this.entry = entry;
        this.market = market.market();
        drifts = market.drifts();
        this.anchor = anchor;
        this.ticks = ticks;
        this.changes = changes;
    }

    public JournalPosition entry() {
        return entry;
    }

    public Market market() {
        return market;
    }

    public @Nullable Map<String, Print> ticks() {
        return ticks;
    }
}
