package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where a chain's options trade, which gives what its file leaves unsaid: the currency, and the hours of expiry. */
enum ChainVenue {
    US,
    EUREX,
    CRYPTO,
    UNKNOWN;

    private static final Set<String> ON_EUREX = Set.of("SX5E", "OESX", "ESTX50", "STOXX50E", "DAX", "ODAX", "GDAXI");

    /** Columns of OptionsDX, CBOE DataShop and OptionMetrics, which cover US options alone. */
    private static final List<String> US_COLUMNS = List.of("quoteunixtime", "root", "bid1545", "cpflag");

    private static final LocalTime CRYPTO_EXPIRY = LocalTime.of(8, 0);

    /** US index options trade again from this time on the evening before a business day. */
    private static final LocalTime OVERNIGHT_OPEN = LocalTime.of(20, 15);

    static ChainVenue of(String symbol, CsvTable table, ChainColumns columns) {
        if (columns.example != null) {
            return columns.example.isCrypto() ? CRYPTO : US;
        }
        String ticker = ticker(symbol);
        return OptionSymbol.isEuropean(ticker) || table.column(US_COLUMNS) >= 0
                ? US
                : ON_EUREX.contains(ticker) ? EUREX : UNKNOWN;
    }

    /** A symbol without the marks that vendors add to it: ^SPX, $SPX and BRK.B are SPX, SPX and BRKB. */
    static String ticker(String symbol) {
        return TextValues.lettersAndDigits(symbol).toUpperCase(Locale.ROOT);
    }

    Underlying listing(String symbol, Instant time, @Nullable String currency) {
        return new Underlying(
                new Moment.Exact(time),
                null,
                symbol,
                currency != null ? currency : this == EUREX ? "EUR" : Underlying.DEFAULT_CURRENCY,
                TradingCalendar.DEFAULT.zone(),
                this == CRYPTO ? CRYPTO_EXPIRY : TradingCalendar.DEFAULT.close(),
                List.of(),
                false,
                null,
                List.of(),
                this == CRYPTO ? List.of() : null,
                this == US ? "XNYS" : this == EUREX ? "XEUR" : null,
                null);
    }

    /** The exercise style of a root's options; null if the venue does not settle it. */
    @Nullable
    ExerciseStyle exercise(String root) {
        if (this == EUREX || this == CRYPTO || OptionSymbol.isEuropean(root)) {
            return ExerciseStyle.EUROPEAN;
        }
        return this == US ? ExerciseStyle.AMERICAN : null;
    }

    /** When the quotes in a file saved at some time were made: while the market is shut, they are its last close's. */
    Instant quotedAt(Instant saved, TradingCalendar calendar, boolean isIndex) {
        if (this == UNKNOWN || this == CRYPTO || calendar.isTrading(saved)) {
            return saved;
        }
        LocalDate next = calendar.sessionOf(saved);
        Instant evening =
                next.minusDays(1).atTime(OVERNIGHT_OPEN).atZone(calendar.zone()).toInstant();
        boolean isOvernight = this == US && isIndex && calendar.isBusinessDay(next) && !saved.isBefore(evening);
        return isOvernight ? saved : calendar.closeOn(calendar.rollBack(next.minusDays(1)));
    }
}
