package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Describes a symbol.
 *
 * @param close the local time of the daily close
 * @param future whether it is a futures price, which has no drift and no dividends
 */
public record Underlying(
        Moment time,
        @Nullable String id,
        String symbol,
        @Default(Underlying.DEFAULT_CURRENCY) String currency,
        @Default("UTC") ZoneId zone,
        @Default("21:00") LocalTime close,
        List<LocalDate> holidays,
        boolean future)
        implements SymbolEvent {
    /** The currency of a symbol that nobody described. */
    public static final String DEFAULT_CURRENCY = "USD";

    public Underlying {
        Check.name(symbol, "symbol");
        Check.currency(currency, "currency");
        holidays = Check.list(holidays, "holidays");
    }

    public TradingCalendar calendar() {
        return new TradingCalendar(zone, close, Set.copyOf(holidays));
    }
}
