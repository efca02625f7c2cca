package dev.pawl.codec;

import dev.pawl.codec.bind.RecordType;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Valuation;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes results of one kind as CSV, with a header before the first. Greeks by symbol have a column for one
 * underlying, and read {@code ACME=0.5;BOLT=0.3} where there are several. Closing it only flushes.
 */
public final class CsvResults implements AutoCloseable {
    /** Where a spreadsheet may start a cell: at the text's start, and after what some locales take for a separator. */
    private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]*[=+\\-@])");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\"\\t\\r\\n]|^[\\s#]|\\s$");

    private final Writer csv;
    private boolean headed;

    public CsvResults(OutputStream out) {
        csv = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    }

    /** A {@link Valuation}, {@link LifecycleEvent} or {@link BookTotal}. */
    public void write(Record result) {
        Map<String, String> row = new LinkedHashMap<>();
        for (RecordType.Field field : RecordType.of(result.getClass()).fields) {
            if (result instanceof Valuation valuation && field.name().equals("model")) {
                // Later fields follow these, so that no column moves from one release to the next.
                row.put("spotTime", cell(valuation.spotTime()));
                row.put("note", cell(valuation.staleSpots()));
            }
            Object value = RecordType.call(field.accessor(), result);
            if (field.type() == Greeks.class) {
                greeks(row, (Greeks) value);
            } else {
                row.put(field.name(), cell(value));
            }
            if (result instanceof Valuation valuation && field.name().equals("price")) {
                row.put("value", cell(valuation.value()));
            }
        }

        try {
            if (!headed) {
                csv.write(line(row.keySet()));
                headed = true;
            }
            csv.write(line(row.values()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void greeks(Map<String, String> row, @Nullable Greeks greeks) {
        row.put(
                "underlyings",
                greeks == null ? "" : inert(String.join(";", greeks.delta().keySet())));
        for (RecordType.Field field : RecordType.of(Greeks.class).fields) {
            Object value = greeks == null ? null : RecordType.call(field.accessor(), greeks);
            row.put(
                    field.name(),
                    cell(
                            value instanceof Map<?, ?> map && map.size() == 1
                                    ? map.values().iterator().next()
                                    : value));
        }
    }

    private static String cell(@Nullable Object value) {
        return value instanceof Number ? plain(value) : inert(plain(value));
    }

    private static String plain(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> entry.getKey() + "=" + plain(entry.getValue()))
                    .collect(Collectors.joining(";"));
        }
        if (value instanceof Record record) {
            // A quote shows as its spot, and a state value as itself.
            return plain(RecordType.call(
                    RecordType.of(record.getClass()).fields.get(0).accessor(), record));
        }
        if (value instanceof Double number) {
            return Double.toString(number + 0.0);
        }
        return value instanceof Enum<?> constant ? TextValues.of(constant) : Objects.toString(value, "");
    }

    /** Text that a spreadsheet will not run: an apostrophe goes before any part that starts like a formula. */
    public static String inert(String text) {
        return FORMULA.matcher(text).replaceAll("$1'");
    }

    /** One line of CSV, with its end. A cell with a semicolon or a tab is quoted too. Internal. */
    public static String line(Collection<String> cells) {
        return cells.stream()
                .map(cell -> NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell)
                .collect(Collectors.joining(",", "", "\n"));
    }
}
