package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.time.Moment;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A price, or a bid and an ask. */
public record Tick(
        Moment time,
        @Nullable String id,
        String symbol,
        @Nullable Double price,
        @Nullable Double bid,
        @Nullable Double ask)
        implements SymbolEvent {
    public Tick {
        Check.name(symbol, "symbol");
        Check.positiveIfGiven(price, "price");
        Check.notNegativeIfGiven(bid, "bid");
        Check.positiveIfGiven(ask, "ask");
        if (price == null) {
            Check.that(bid != null && ask != null, "price", "is required, unless both bid and ask are given");
        } else {
            Check.that(bid == null && ask == null, "price", "cannot be given together with bid or ask");
        }
        Check.that(bid == null || ask == null || bid <= ask, "bid", "must not be above ask");
    }

    public static Tick of(Instant time, String symbol, double price) {
        return new Tick(new Moment.Exact(time), null, symbol, price, null, null);
    }

    /** The price, or the mid. */
    public double level() {
        return price != null ? price : Decimals.mid(Objects.requireNonNull(bid), Objects.requireNonNull(ask));
    }
}
