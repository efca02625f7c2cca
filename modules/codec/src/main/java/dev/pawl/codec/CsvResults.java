package dev.pawl.codec;

import dev.pawl.codec.bind.RecordType;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.PnlExplain;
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
import java.util.List;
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

    private static final List<String> OF_THE_WHOLE =
            List.of("price", "value", "paid", "pnl", "errorEstimate", "theta", "rho", "correlation", "live", "pending");

    private final Writer csv;
    private boolean headed;

    public CsvResults(OutputStream out) {
        csv = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    }

    /** Any result, such as a {@link Valuation}. */
    public void write(Record result) {
        writeRow(cells(result.getClass(), result));
    }

    /**
     * Writes a row for each underlying, so that every Greek is one number. What belongs to the whole, such as value and
     * theta, is on the first row alone, so that columns still add up.
     */
    public void writeByUnderlying(Record result) {
        Greeks greeks = result instanceof Valuation valuation
                ? valuation.greeks()
                : result instanceof BookTotal total ? total.greeks() : null;
        Map<String, String> row = cells(result.getClass(), result);
        if (greeks == null || greeks.delta().isEmpty()) {
            writeRow(row);
            return;
        }
        for (String symbol : greeks.delta().keySet()) {
            row.put("underlyings", inert(symbol));
            row.put("delta", cell(greeks.delta().get(symbol)));
            row.put("gamma", cell(greeks.gamma().get(symbol)));
            row.put("vega", cell(greeks.vega().get(symbol)));
            writeRow(row);
            OF_THE_WHOLE.forEach(name -> row.replace(name, ""));
        }
    }

    /** Writes the header of a kind of result now, so that a file with no results still has its columns. */
    public void writeHeader(Class<? extends Record> kind) {
        head(cells(kind, null).keySet());
    }

    /** Internal. A row of any table, as text, times and numbers by column. */
    public void writeValues(Map<String, ?> values) {
        Map<String, String> row = new LinkedHashMap<>();
        values.forEach((name, value) -> row.put(inert(name), cell(value)));
        writeRow(row);
    }

    private void writeRow(Map<String, String> row) {
        head(row.keySet());
        writeLine(row.values());
    }

    private void head(Collection<String> names) {
        if (!headed) {
            writeLine(names);
            headed = true;
        }
    }

    private void writeLine(Collection<String> cells) {
        try {
            csv.write(line(cells));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With no result, every cell is empty. */
    private static Map<String, String> cells(Class<? extends Record> kind, @Nullable Record result) {
        Valuation valuation = result instanceof Valuation one ? one : null;
        Map<String, String> row = new LinkedHashMap<>();
        for (RecordType.Field field : RecordType.of(kind).fields) {
            if (kind == Valuation.class && field.name().equals("model")) {
                // Later fields follow these, so that no column moves from one release to the next.
                row.put("spotTime", cell(valuation == null ? null : valuation.spotTime()));
                row.put("note", cell(valuation == null ? null : valuation.staleSpots()));
            }
            Object value = result == null ? null : RecordType.call(field.accessor(), result);
            if (field.type() == Greeks.class) {
                greeks(row, (Greeks) value);
            } else if (field.type() == PnlExplain.class || field.type() == CashGreeks.class) {
                row.putAll(cells(RecordType.raw(field.type()).asSubclass(Record.class), (Record) value));
            } else {
                row.put(field.name(), cell(value));
            }
            if (kind == Valuation.class && field.name().equals("price")) {
                row.put("value", cell(valuation == null ? null : valuation.value()));
            }
        }
        return row;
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
