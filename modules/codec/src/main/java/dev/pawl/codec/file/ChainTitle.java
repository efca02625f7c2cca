package dev.pawl.codec.file;

import dev.pawl.domain.Limits;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the lines above the header of a CBOE download say: the ticker, the last price, and when the file was saved.
 *
 * @param ticker empty in the layouts that give only the company's name
 */
record ChainTitle(
        String ticker, @Nullable Double spot, @Nullable Instant saved) {
    static final ChainTitle NONE = new ChainTitle("", null, null);

    private static final int LONGEST = 300;
    private static final Pattern TICKER = Pattern.compile("\\^?([A-Z][A-Z./]{0,6}) \\(.*");
    private static final Pattern STAMP = Pattern.compile(
            "(?:DATE: *)?(?<date>.*?\\d{4}).*?"
                    + "(?<clock>\\d\\d?:\\d\\d(?::\\d\\d)?) ?(?:(?<half>[AP])\\.? ?M\\b\\.?)?(?: ?(?:GMT|UTC)(?<offset>[+-]\\d\\d?))?.*");

    /** The site writes the date in the browser's language. */
    private static final List<Locale> LANGUAGES = Stream.of("en", "es", "pt", "de", "fr", "it", "nl")
            .map(Locale::forLanguageTag)
            .toList();

    static ChainTitle of(CsvTable table, ZoneId zone) {
        String ticker = "";
        Double spot = null;
        Instant saved = null;
        for (CsvRow row : table.headings) {
            Instant stamp = stamp(String.join(" ", row.cells()), zone);
            Matcher named = TICKER.matcher(row.cell(0));
            ticker = named.matches() ? named.group(1) : ticker;
            spot = spot == null && stamp == null ? price(row) : spot;
            saved = saved == null ? stamp : saved;
        }
        return new ChainTitle(ticker, spot, saved);
    }

    /** A company's name may have commas in it, so the price is the first number after the first cell. */
    private static @Nullable Double price(CsvRow row) {
        for (String cell : row.cells().subList(Math.min(1, row.width()), row.width())) {
            NumberText number = NumberText.of(cell.replaceFirst("^Last: *", ""));
            BigDecimal value = number.byPoint() != null ? number.byPoint() : number.byComma();
            if (value != null) {
                return value.signum() > 0 && value.doubleValue() <= Limits.MAGNITUDE ? value.doubleValue() : null;
            }
        }
        return null;
    }

    private static @Nullable Instant stamp(String line, ZoneId zone) {
        Matcher parts = STAMP.matcher(Normalizer.normalize(
                        line.substring(0, Math.min(line.length(), LONGEST)), Normalizer.Form.NFKC)
                .replace('\u2212', '-')
                .toUpperCase(Locale.ROOT));
        if (!parts.matches()) {
            return null;
        }
        String half = parts.group("half") == null ? "" : parts.group("half") + "M";
        DateTimeText text = DateTimeText.of(inEnglish(parts.group("date")) + " " + parts.group("clock") + half);
        LocalDate date = text == null ? null : text.dates().get(FileOptions.DateOrder.MDY);
        if (text == null || date == null || text.time() == null) {
            return null;
        }
        String offset = parts.group("offset");
        int hours = offset == null ? 0 : Integer.parseInt(offset);
        return date.atTime(text.time())
                .atZone(offset == null || Math.abs(hours) > 14 ? zone : ZoneOffset.ofHours(hours))
                .toInstant();
    }

    private static String inEnglish(String date) {
        return Pattern.compile("\\p{L}+")
                .matcher(date.replace(" DE ", " "))
                .replaceAll(word -> Stream.of(Month.values())
                        .filter(month -> LANGUAGES.stream()
                                .anyMatch(language -> month.getDisplayName(TextStyle.FULL, language)
                                        .equalsIgnoreCase(word.group())))
                        .map(Month::name)
                        .findFirst()
                        .orElse(word.group()));
    }
}
