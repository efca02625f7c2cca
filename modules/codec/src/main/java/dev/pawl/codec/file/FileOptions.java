package dev.pawl.codec.file;

import dev.pawl.codec.TradeFileOptions;
import dev.pawl.domain.event.Underlying;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Options for reading a file whose format is ambiguous. Anything absent is detected.
 *
 * @param zone of times that have no offset
 * @param encoding of text with no byte-order mark; absent, UTF-8
 * @param column in a price or vol file, the name or number of the column to read
 * @param adjusted whether to read a price file's adjusted close
 * @param ohlc whether a bar's open, high and low become ticks before its close
 * @param holds whether a table of symbols, sides and sizes is of the user's own trades
 * @param barTime which end of its bar a row's time is
 * @param priceScale what a price file's numbers are multiplied by
 * @param underlyings finds a symbol's description among the other inputs
 * @param trades for the trades of other systems
 */
public record FileOptions(
        @Nullable DateOrder dateOrder,
        @Nullable ZoneId zone,
        @Nullable Charset encoding,
        @Nullable VolUnits volUnits,
        @Nullable DecimalMark decimal,
        @Nullable String column,
        boolean adjusted,
        boolean ohlc,
        @Nullable Holds holds,
        @Nullable BarTime barTime,
        @Nullable BigDecimal priceScale,
        Function<String, Optional<Underlying>> underlyings,
        TradeFileOptions trades) {

    /** Everything is detected. */
    public static final FileOptions DETECT = new FileOptions(null, null, null, null, null, null, false, false);

    /** With nothing to say of other systems' trades. */
    public FileOptions(
            @Nullable DateOrder dateOrder,
            @Nullable ZoneId zone,
            @Nullable Charset encoding,
            @Nullable VolUnits volUnits,
            @Nullable DecimalMark decimal,
            @Nullable String column,
            boolean adjusted,
            boolean ohlc,
            @Nullable Holds holds,
            @Nullable BarTime barTime,
            @Nullable BigDecimal priceScale,
            Function<String, Optional<Underlying>> underlyings) {
        this(
                dateOrder,
                zone,
                encoding,
                volUnits,
                decimal,
                column,
                adjusted,
                ohlc,
                holds,
                barTime,
                priceScale,
                underlyings,
                TradeFileOptions.NONE);
    }

    /** For a file that is read by itself. */
    public FileOptions(
            @Nullable DateOrder dateOrder,
            @Nullable ZoneId zone,
            @Nullable Charset encoding,
            @Nullable VolUnits volUnits,
            @Nullable DecimalMark decimal,
            @Nullable String column,
            boolean adjusted,
            boolean ohlc) {
        this(
                dateOrder,
                zone,
                encoding,
                volUnits,
                decimal,
                column,
                adjusted,
                ohlc,
                null,
                null,
                null,
                symbol -> Optional.empty());
    }

    /**
     * These options with what the file itself states. Its zone overrides a flag, which may be meant for other files.
     */
    FileOptions withStated(@Nullable ZoneId itsZone, @Nullable DateOrder itsOrder) {
        return new FileOptions(
                dateOrder != null ? dateOrder : itsOrder,
                itsZone != null ? itsZone : zone,
                encoding,
                volUnits,
                decimal,
                column,
                adjusted,
                ohlc,
                holds,
                barTime,
                priceScale,
                underlyings,
                trades);
    }

    /** What a table's rows are. */
    public enum Holds {
        TRADES,
        PRICES
    }

    /** The two ends of a bar. */
    public enum BarTime {
        START,
        END
    }

    /** The order of the parts of a date such as 01/02/26. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    /** Whether 20% is written 20 or 0.2. */
    public enum VolUnits {
        PERCENT,
        DECIMAL
    }

    /** What stands before a number's fraction. */
    public enum DecimalMark {
        POINT,
        COMMA
    }
}
