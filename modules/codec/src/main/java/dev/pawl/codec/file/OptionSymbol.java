package dev.pawl.codec.file;

import dev.pawl.codec.file.FileOptions.DateOrder;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A listed option's contract, from its OCC symbol or from one of the ways that brokers spell it out. */
record OptionSymbol(String root, LocalDate expiry, String right, BigDecimal strike) {
    /** Shares in one listed US contract. */
    static final int MULTIPLIER = 100;

    private static final String ROOT = "(?:O:|[-.])?(?<root>[A-Z][A-Z0-9./]{0,6}?)";
    private static final String STRIKE = "\\$?(?<strike>\\d[\\d,]{0,8}(?:\\.\\d{1,4})?)";
    private static final String RIGHT = "(?<right>CALL|PUT|C|P)";
    private static final String DATE =
            "(?<date>\\d\\d?/\\d\\d?/\\d{2,4}|\\d\\d? ?[A-Z]{3} ?\\d\\d|[A-Z]{3} \\d\\d?,? '?\\d{2,4})";

    private static final List<Pattern> FORMS = Stream.of(
                    ROOT + " *(?<date>\\d{6})" + RIGHT + STRIKE,
                    ROOT + " " + DATE + " " + STRIKE + " " + RIGHT,
                    ROOT + "(?: US)? " + DATE + " " + RIGHT + " ?" + STRIKE + "(?: EQUITY| INDEX)?")
            .map(Pattern::compile)
            .toList();

    /** The roots of index options, which are European, with their indexes. */
    private static final Map<String, String> INDEXES = Map.ofEntries(
            Map.entry("SPX", "SPX"),
            Map.entry("SPXW", "SPX"),
            Map.entry("SPXQ", "SPX"),
            Map.entry("SPXPM", "SPX"),
            Map.entry("XSP", "XSP"),
            Map.entry("NDX", "NDX"),
            Map.entry("NDXP", "NDX"),
            Map.entry("XND", "XND"),
            Map.entry("RUT", "RUT"),
            Map.entry("RUTW", "RUT"),
            Map.entry("RUTQ", "RUT"),
            Map.entry("MRUT", "MRUT"),
            Map.entry("DJX", "DJX"),
            Map.entry("XEO", "OEX"));

    private static final Set<String> SETTLED_AT_THE_OPEN = Set.of("SPX", "NDX", "RUT", "DJX");

    /** Null if the text does not name an option. */
    static @Nullable OptionSymbol parse(String text) {
        for (int i = 0; i < FORMS.size() && text.length() < 64; i++) {
            Matcher parts = FORMS.get(i).matcher(text.toUpperCase(Locale.ROOT));
            if (parts.matches()) {
                String date = parts.group("date");
                DateTimeText stamp = DateTimeText.of(i == 0 ? "20" + date : date.replace("'", ""));
                LocalDate expiry = stamp == null ? null : stamp.dates().get(DateOrder.MDY);
                String digits = parts.group("strike").replace(",", "");
                BigDecimal strike = new BigDecimal(digits).movePointLeft(i == 0 && digits.matches("\\d{8}") ? 3 : 0);
                return expiry == null
                        ? null
                        : new OptionSymbol(
                                parts.group("root"),
                                expiry,
                                parts.group("right").startsWith("C") ? "call" : "put",
                                strike);
            }
        }
        return null;
    }

    static String underlyingOf(String root) {
        return INDEXES.getOrDefault(root, root);
    }

    static boolean isEuropean(String root) {
        return INDEXES.containsKey(root);
    }

    boolean settlesAtTheOpen() {
        return settlesAtTheOpen(root);
    }

    static boolean settlesAtTheOpen(String root) {
        return SETTLED_AT_THE_OPEN.contains(root);
    }

    /** A digit ends the root of a contract that a corporate action has changed, and that delivers something else. */
    boolean isAdjusted() {
        return Character.isDigit(root.charAt(root.length() - 1));
    }
}
