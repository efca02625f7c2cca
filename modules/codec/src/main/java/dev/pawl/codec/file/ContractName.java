package dev.pawl.codec.file;

import dev.pawl.domain.product.Right;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an option chain's name for a contract says: an OCC symbol, one of CBOE's earlier forms, or a crypto exchange's.
 *
 * @param root empty if the name has none that identifies the underlying
 * @param isOneVenue whether it has the suffix of a single exchange, such as -E, and so is not the composite quote
 */
record ContractName(String root, LocalDate expiry, Right right, double strike, boolean isOneVenue, boolean isCrypto) {
    private static final int LONGEST = 80;
    private static final String STRIKE = "(?<strike>\\d{1,9}(?:[.D]\\d{1,6})?)";
    private static final Pattern VENUE = Pattern.compile("-[A-Z0-9]$");
    private static final Pattern BRACKETED = Pattern.compile(".*\\((.*)\\)");

    /** From 2010 to 2018, as in SPX1821L2500: the year, the day, and a letter for both month and right. */
    private static final Pattern LETTERED =
            Pattern.compile("(?<root>[A-Z]{1,6}\\d?)(?<year>\\d\\d)(?<day>\\d\\d)(?<letter>[A-X])" + STRIKE);

    /** Before 2010, as in 09 Jan 900.00 (SXB AT-E). The root coded the strike too, and no day was given. */
    private static final Pattern UNDATED = Pattern.compile("(?:20)?(?<year>\\d\\d) [A-Z]{3} (?:(?<day>\\d\\d) )?"
            + STRIKE + " \\([A-Z]{1,4} ?(?<letter>[A-X])[A-Z](?:-[A-Z0-9])?\\)");

    /** As in BTC-5MAR21-57500-C, or BTC-USD-210305-57500-C. */
    private static final Pattern CRYPTO =
            Pattern.compile("(?<root>[A-Z]{2,10})(?:[-_]USD[CT]?)?-(?<date>\\d\\d?[A-Z]{3}\\d\\d|\\d{6})-" + STRIKE
                    + "-(?<right>[CP])(?:-USDT)?");

    /** Null if the text names no option. */
    static @Nullable ContractName parse(String cell) {
        if (cell.length() > LONGEST || cell.length() < "A1801A1".length() || NumberText.isPlain(cell)) {
            return null;
        }
        String text = cell.toUpperCase(Locale.ROOT);
        try {
            Matcher crypto = CRYPTO.matcher(text);
            return crypto.matches() ? ofCrypto(crypto) : ofListed(text);
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    /** A digit ends the root of a contract that delivers something other than 100 ordinary shares. */
    boolean isAdjusted() {
        return !root.isEmpty() && Character.isDigit(root.charAt(root.length() - 1));
    }

    private static @Nullable ContractName ofCrypto(Matcher parts) {
        String date = parts.group("date");
        DateTimeText stamp = DateTimeText.of(NumberText.isPlain(date) ? "20" + date : date);
        LocalDate expiry = stamp == null ? null : stamp.onlyDate();
        Right right = parts.group("right").equals("C") ? Right.CALL : Right.PUT;
        return expiry == null ? null : new ContractName(parts.group("root"), expiry, right, strike(parts), false, true);
    }

    private static @Nullable ContractName ofListed(String text) {
        Matcher bracketed = BRACKETED.matcher(text);
        String suffixed = bracketed.matches() ? bracketed.group(1) : text;
        String code = VENUE.matcher(suffixed).replaceFirst("");
        boolean isOneVenue = code.length() < suffixed.length();
        Matcher undated = UNDATED.matcher(text);
        if (undated.matches()) {
            return lettered(undated, "", isOneVenue);
        }
        OptionSymbol occ = OptionSymbol.parse(code);
        if (occ != null) {
            Right right = occ.right().equals("call") ? Right.CALL : Right.PUT;
            return new ContractName(
                    occ.root(), occ.expiry(), right, occ.strike().doubleValue(), isOneVenue, false);
        }
        Matcher lettered = LETTERED.matcher(code);
        return lettered.matches() ? lettered(lettered, lettered.group("root"), isOneVenue) : null;
    }

    /** A to L are the calls of January to December, and M to X the puts. With no day, it is the third Friday. */
    private static ContractName lettered(Matcher parts, String root, boolean isOneVenue) {
        int letter = parts.group("letter").charAt(0) - 'A';
        LocalDate first = LocalDate.of(2000 + Integer.parseInt(parts.group("year")), letter % 12 + 1, 1);
        String day = parts.group("day");
        LocalDate expiry = day == null
                ? first.with(TemporalAdjusters.dayOfWeekInMonth(3, DayOfWeek.FRIDAY))
                : first.withDayOfMonth(Integer.parseInt(day));
        return new ContractName(root, expiry, letter < 12 ? Right.CALL : Right.PUT, strike(parts), isOneVenue, false);
    }

    private static double strike(Matcher parts) {
        return Double.parseDouble(parts.group("strike").replace('D', '.'));
    }
}
