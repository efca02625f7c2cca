package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/** A symbol's trades, history and market data go on under another. */
public record Rename(Moment time, @Nullable String id, String symbol, String to) implements CorporateAction {
    public Rename {
        Check.name(symbol, "symbol");
        Check.name(to, "to");
        Check.that(!to.equals(symbol), "to", "must differ from symbol");
    }
}
