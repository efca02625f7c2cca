package dev.pawl.analytics.scenario;

import dev.pawl.analytics.Replay;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A copy of one trade, moved forward in time with the spots standing still, so that its dates fall due on the way. */
final class AgedTrade {
    /** Often enough that every fixing finds a tick of its own day. */
    private static final Duration BETWEEN_TICKS = Duration.ofHours(12);

    private static final Origin ORIGIN = new Origin.Generated("a profile");

    private final String tradeId;
    private final Shard shard;
    private final Map<String, Double> spots = new TreeMap<>();

    AgedTrade(ShardOptions options, Collection<? extends Fact> facts, String tradeId) {
        this.tradeId = tradeId;
        shard = Shard.restore(
                options.withRetention(null),
                new Shard.Listener() {},
                facts.stream()
                        .filter(fact -> !(fact instanceof TradeFacts trade)
                                || trade.tradeId().equals(tradeId))
                        .toList());
        trade().market().assets().forEach((symbol, asset) -> spots.put(symbol, asset.spot()));
    }

    TradeView trade() {
        return shard.trade(tradeId)
                .orElseThrow(() -> new InvalidInputException("trade", "there is no trade " + tradeId));
    }

    /** The trade at a time that is no earlier than the last one asked for. */
    TradeView at(Instant time) {
        advance(shard, spots, time);
        return trade();
    }

    /** Moves a shard on to a time, ticking the same spots on the way. */
    static void advance(Shard shard, Map<String, Double> spots, Instant time) {
        while (shard.clock().isBefore(time)) {
            Instant next = Collections.min(List.of(time, shard.clock().plus(BETWEEN_TICKS)));
            spots.forEach((symbol, spot) -> {
                if (spot > 0) {
                    shard.apply(new Entry(shard.sequence() + 1, next, Tick.of(next, symbol, spot), ORIGIN));
                }
            });
            Replay.seal(shard, next);
        }
    }
}
