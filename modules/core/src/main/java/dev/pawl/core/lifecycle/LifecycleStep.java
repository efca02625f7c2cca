package dev.pawl.core.lifecycle;

import dev.pawl.domain.result.LifecycleEvent;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened to a trade, per unit.
 *
 * @param leg empty outside a strategy
 */
public record LifecycleStep(
        LifecycleEvent.Type type,
        Instant time,
        String leg,
        @Nullable String symbol,
        @Nullable Double level,
        @Nullable Double amount,
        String detail) {
    /** Identifies the same step in two evaluations. */
    public record Key(
            LifecycleEvent.Type type,
            Instant time,
            String leg,
            @Nullable String symbol) {}

    public Key key() {
        return new Key(type, time, leg, symbol);
    }

    /** The same, with its underlying under another name. */
    public LifecycleStep on(String name) {
        return new LifecycleStep(type, time, leg, name, level, amount, detail);
    }

    public double cash() {
        return amount == null ? 0 : amount;
    }

    public boolean isKnock() {
        return type == LifecycleEvent.Type.KNOCK_IN || type == LifecycleEvent.Type.KNOCK_OUT;
    }

    /** The same step with another amount, if it is one that has an amount. */
    LifecycleStep withAmount(double changed) {
        return amount == null ? this : new LifecycleStep(type, time, leg, symbol, level, changed, detail);
    }
}
