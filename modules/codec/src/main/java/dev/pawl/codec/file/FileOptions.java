package dev.pawl.codec.file;

import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Settles what a file leaves open. Anything absent is detected.
 *
 * @param zone of times that have no offset
 * @param encoding of text with no byte-order mark; absent, UTF-8
 * @param column in a price or vol file, the name or number of the column to read
 * @param adjusted whether to read a price file's adjusted close
 * @param ohlc whether a bar's open, high and low become ticks before its close
 */
public record FileOptions(
        @Nullable DateOrder dateOrder,
        @Nullable ZoneId zone,
        @Nullable Charset encoding,
        @Nullable VolUnits volUnits,
        @Nullable DecimalMark decimal,
        @Nullable String column,
        boolean adjusted,
        boolean ohlc) {
    /** Nothing is settled beforehand. */
    public static final FileOptions DETECT = new FileOptions(null, null, null, null, null, null, false, false);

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
