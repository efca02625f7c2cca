package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The official close on a date, or its correction, in the shares of that date. */
public record Fixing(Moment time, @Nullable String id, String symbol, LocalDate date, double price)
        implements SymbolEvent {
    public Fixing {
        Check.name(symbol, "symbol");
        Check.positive(price, "price");
    }
}
