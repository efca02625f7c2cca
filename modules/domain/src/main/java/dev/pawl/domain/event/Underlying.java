package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.Default;
import dev.pawl.domain.FieldName;
import dev.pawl.domain.time.ExchangeCalendar;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An underlying's reference data: its currency and trading calendar. Times of day are local to its zone.
 *
 * @param future whether it is a futures price, which has no drift and no dividends
 * @param open if present, only ticks within trading hours reach barriers and extremes
 * @param weekend the days with no trading; absent, Saturday and Sunday
 * @param exchange a code such as XNYS. It gives the zone, adds its holidays and early closes, and gives the hours
 *     unless they are set here; a close of 21:00 counts as not set.
 * @param foreign makes it an FX pair, whose price is that of one unit of this currency
 */
public record Underlying(
        Moment time,
        @Nullable String id,
        String symbol,
        @Default(Underlying.DEFAULT_CURRENCY) String currency,
        @Default("UTC") ZoneId zone,
        @Default("21:00") LocalTime close,
        List<LocalDate> holidays,
        boolean future,
        @Nullable LocalTime open,
        List<EarlyClose> earlyCloses,
        @Nullable List<DayOfWeek> weekend,
        @FieldName("calendar") @Nullable String exchange,
        @Nullable String foreign)
        implements SymbolEvent {

    /** The currency of a symbol with no underlying event. */
    public static final String DEFAULT_CURRENCY = "USD";

    /** A day that closes at another time. */
    public record EarlyClose(LocalDate date, LocalTime close) {}

    public Underlying {
        Check.name(symbol, "symbol");
        Check.currency(currency, "currency");
        if (foreign != null) {
            Check.currency(foreign, "foreign");
            Check.that(
                    !Currencies.parentOf(foreign).equals(Currencies.parentOf(currency)),
                    "foreign",
                    "must differ from currency");
        }
        holidays = Check.list(holidays, "holidays");
        earlyCloses = Check.list(earlyCloses, "earlyCloses");
        Check.that(
                earlyCloses.stream().map(EarlyClose::date).distinct().count() == earlyCloses.size(),
                "earlyCloses",
                "must list each date once");
        if (weekend != null) {
            weekend = Check.list(weekend, "weekend");
            Check.that(
                    Set.copyOf(weekend).size() < DayOfWeek.values().length,
                    "weekend",
                    "must leave at least one day of trading");
        }
        if (exchange != null) {
            ZoneId own = ExchangeCalendar.of(exchange).calendar().zone();
            Check.that(
                    zone.equals(TradingCalendar.DEFAULT.zone())
                            || zone.getRules().equals(own.getRules()),
                    "zone",
                    "must be left out or be " + own + ", the zone of " + exchange);
        }
    }

    /** An underlying that trades at all hours from Monday to Friday. */
    public Underlying(
            Moment time,
            @Nullable String id,
            String symbol,
            String currency,
            ZoneId zone,
            LocalTime close,
            List<LocalDate> holidays,
            boolean future) {
        this(time, id, symbol, currency, zone, close, holidays, future, null, List.of(), null, null, null);
    }

    public TradingCalendar calendar() {
        TradingCalendar base = exchange == null
                ? TradingCalendar.DEFAULT
                : ExchangeCalendar.of(exchange).calendar();
        boolean setsClose = !close.equals(TradingCalendar.DEFAULT.close());
        Set<LocalDate> allHolidays = new HashSet<>(base.holidays());
        allHolidays.addAll(holidays);
        Map<LocalDate, LocalTime> closes = new HashMap<>(base.earlyCloses());
        closes.values().removeIf(early -> setsClose && early.isAfter(close));
        earlyCloses.forEach(early -> closes.put(early.date, early.close));
        return new TradingCalendar(
                exchange == null ? zone : base.zone(),
                setsClose ? close : base.close(),
                allHolidays,
                setsClose || open != null ? List.of() : base.earlier(),
                open == null ? base.open() : open,
                closes,
                weekend == null ? base.weekend() : Set.copyOf(weekend));
    }

    /** The same description of another symbol, with other holidays and early closes of its own. Internal. */
    public Underlying with(String name, List<LocalDate> days, List<EarlyClose> closes) {
        return new Underlying(
                time, id, name, currency, zone, close, days, future, open, closes, weekend, exchange, foreign);
    }
}
