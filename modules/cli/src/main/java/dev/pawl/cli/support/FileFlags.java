package dev.pawl.cli.support;

import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.FileOptions.DateOrder;
import dev.pawl.codec.file.FileOptions.DecimalMark;
import dev.pawl.codec.file.FileOptions.VolUnits;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Underlying;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how to read an ambiguous file. Each holds for every file, or as {@code FILE=VALUE} for one. */
final class FileFlags {
    @Option(
            names = "--ohlc",
            description = "With --ticks, let each row's open, high and low reach barriers before its close.")
    private boolean ohlc;

    @Option(names = "--adjusted", description = "With --ticks, read Adj Close in place of Close.")
    private boolean adjusted;

    @Option(
            names = "--column",
            paramLabel = "[FILE=]NAME",
            description = "The column of prices or vols to read, by name or number.")
    private List<String> column = List.of();

    @Option(
            names = "--date-order",
            paramLabel = "[FILE=]dmy|mdy|ymd",
            description = "How to read a date such as 01/02/2026.")
    private List<String> dateOrder = List.of();

    @Option(
            names = "--zone",
            paramLabel = "[FILE=]ZONE",
            description = "The zone of times with no offset, such as America/New_York.")
    private List<String> zone = List.of();

    @Option(
            names = "--encoding",
            paramLabel = "[FILE=]NAME",
            description = "The code page of text that is not Unicode, such as windows-1252.")
    private List<String> encoding = List.of();

    @Option(
            names = "--vol-units",
            paramLabel = "[FILE=]percent|decimal",
            description =
                    "Whether a fifth is written 20 or 0.2. With no FILE, it is for the --vols files if there are any.")
    private List<String> volUnits = List.of();

    @Option(
            names = "--decimal",
            paramLabel = "[FILE=]point|comma",
            description = "The decimal mark, for a number such as 1,234.")
    private List<String> decimal = List.of();

    @Option(
            names = "--holds",
            paramLabel = "[FILE=]trades|prices",
            description = "Whether a table of sides, sizes and prices is of your own trades or the market's.")
    private List<String> holds = List.of();

    @Option(
            names = "--bar-time",
            paramLabel = "[FILE=]start|end",
            description =
                    "Which end of its bar a row's time is. Default: start, unless the column's name says otherwise.")
    private List<String> barTime = List.of();

    @Option(
            names = "--price-scale",
            paramLabel = "[FILE=]FACTOR",
            description = "What to multiply a price file's numbers by, such as 0.01 for pence.")
    private List<String> priceScale = List.of();

    @Mixin
    final TradeFileFlags trades = new TradeFileFlags();

    /** Refuses a flag for a file that is not among {@code files}, since it would otherwise do nothing. */
    void check(List<Path> files) {
        Stream.of(column, dateOrder, zone, encoding, volUnits, decimal, holds, barTime, priceScale)
                .flatMap(List::stream)
                .forEach(given -> Check.that(
                        !given.contains("=") || files.stream().anyMatch(file -> isFor(given, file)),
                        given,
                        "names a file that is not among the inputs"));
    }

    /** A {@code --vol-units} that names no file applies if {@code takesUnits}. */
    FileOptions of(Path file, boolean takesUnits, Function<String, Optional<Underlying>> underlyings) {
        List<String> units = volUnits.stream()
                .filter(given -> takesUnits || given.contains("="))
                .toList();
        return new FileOptions(
                value("--date-order", dateOrder, file, text -> DateOrder.valueOf(upper(text)), "dmy, mdy or ymd"),
                value("--zone", zone, file, ZoneId::of, "a time zone such as America/New_York, UTC or -05:00"),
                value("--encoding", encoding, file, Charset::forName, "an encoding such as windows-1252"),
                value(
                        "--vol-units",
                        units,
                        file,
                        text -> VolUnits.valueOf(upper(text).replace("DECIMALS", "DECIMAL")),
                        "percent or decimal"),
                value("--decimal", decimal, file, FileFlags::mark, "point or comma"),
                value("--column", column, file, text -> text, "a column"),
                adjusted,
                ohlc,
                value("--holds", holds, file, text -> FileOptions.Holds.valueOf(upper(text)), "trades or prices"),
                value("--bar-time", barTime, file, text -> FileOptions.BarTime.valueOf(upper(text)), "start or end"),
                value("--price-scale", priceScale, file, FileFlags::factor, "a positive number such as 0.01"),
                underlyings,
                trades.options());
    }

    private static BigDecimal factor(String text) {
        BigDecimal factor = new BigDecimal(text);
        if (!(factor.doubleValue() >= 1e-18 && factor.doubleValue() <= 1e18)) {
            throw new IllegalArgumentException(text);
        }
        return factor;
    }

    private static <T> @Nullable T value(
            String flag, List<String> given, Path file, Function<String, T> parser, String form) {
        String text = given.stream()
                .filter(each -> isFor(each, file))
                .findFirst()
                .or(() -> given.stream().filter(each -> !each.contains("=")).reduce((earlier, later) -> later))
                .map(each -> each.substring(each.lastIndexOf('=') + 1))
                .orElse(null);
        try {
            return text == null ? null : parser.apply(text);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new InvalidInputException(flag, "must be " + form + ", but is \"" + text + '"');
        }
    }

    private static boolean isFor(String given, Path file) {
        int equals = given.lastIndexOf('=');
        Path named = Path.of(given.substring(0, Math.max(equals, 0)));
        return equals > 0
                && (file.equals(named) || file.toAbsolutePath().normalize().endsWith(named.normalize()));
    }

    private static DecimalMark mark(String text) {
        return switch (text) {
            case ".", "dot" -> DecimalMark.POINT;
            case "," -> DecimalMark.COMMA;
            default -> DecimalMark.valueOf(upper(text));
        };
    }

    private static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}
