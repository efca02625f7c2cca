package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The official close or open on a date, or its correction, in the shares of that date. */
public record Fixing(
        Moment time,
        @Nullable String id,
        String symbol,
        LocalDate date,
        double price,
        @Default("close") OfficialPrice at)
        implements SymbolEvent {
    public Fixing {
        Check.name(symbol, "symbol");
        Check.positive(price, "price");
    }

    /** An official close. */
    public Fixing(Moment time, @Nullable String id, String symbol, LocalDate date, double price) {
        this(time, id, symbol, date, price, OfficialPrice.CLOSE);
    }
}
