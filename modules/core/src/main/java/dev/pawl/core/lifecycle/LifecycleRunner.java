package dev.pawl.core.lifecycle;

import dev.pawl.core.market.MarketData;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.TradeFacts;
import java.util.function.Consumer;

/**
 * Evaluates trades in a shard's market at its present time, and emits their lifecycle events.
 *
 * @param sink receives the events
 */
public record LifecycleRunner(MarketData market, JournalCursor cursor, Consumer<LifecycleEvent> sink) {
    public LifecycleResult evaluate(TradeFacts facts) {
        return LifecycleEvaluator.evaluate(facts, market, cursor.clock());
    }

    public EvaluatedTrade evaluated(TradeFacts facts) {
        return EvaluatedTrade.of(facts, evaluate(facts));
    }

    public LifecycleEmitter emitter(TradeFacts facts) {
        return new LifecycleEmitter(facts, market.currencyOf(facts), cursor.sequence(), sink);
    }
}
