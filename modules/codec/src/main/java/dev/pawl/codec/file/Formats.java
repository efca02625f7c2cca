package dev.pawl.codec.file;

import dev.pawl.codec.bind.Words;
import dev.pawl.codec.file.FileOptions.Holds;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a file's format by its content. */
public final class Formats {
    private static final int LOOK_AHEAD = 1 << 16;
    private static final Pattern JSON_LINE = Pattern.compile("(?m)^[ \\t]*(\\{|\\[[ \\t]*(\\{|$))");
    private static final Pattern SEPARATOR = Pattern.compile("[,;\\t|]");

    private Formats() {}

    /** The events of JSON, Avro or a table. */
    public static Cursor<Input> events(Source source) throws IOException {
        if (source.startsWith(AvroBlocks.MAGIC)) {
            return new AvroRecords(source);
        }
        if (!isTable(source)) {
            return new JsonRecords(source);
        }
        Table table = Table.of(source, name -> EventColumns.knows(name) || SeriesColumns.knows(name), null);
        Holds holds = source.options.holds();
        if (holds != null ? holds == Holds.TRADES : EventColumns.fits(table) || TradeEvidence.of(table) != null) {
            return new EventRows(table);
        }
        if (holds == null && TradeEvidence.isInDoubt(table)) {
            throw table.refusal(
                    "could hold your own trades or the market's; give --holds trades to book them, or --holds prices to read them as ticks");
        }
        return SeriesRows.ofAnySymbol(table);
    }

    /** The entries of an exported journal, or null if it is another kind of file. */
    public static @Nullable Cursor<Entry> journal(Cursor<Input> events) {
        return events instanceof AvroRecords avro ? avro.entries() : null;
    }

    public static Cursor<Input> ticks(String symbol, Source source) throws IOException {
        Table table = series(symbol, source);
        String evidence = source.options.holds() == Holds.PRICES ? null : TradeEvidence.of(table);
        if (evidence != null) {
            throw table.refusal("holds trades, not the prices of " + symbol + ": " + evidence
                    + "; give it as a FILE, or if they are that symbol's prices add --holds prices");
        }
        return new SeriesRows(table, symbol, SeriesColumns.Kind.PRICES);
    }

    public static Cursor<Input> vols(String symbol, Source source) throws IOException {
        return new SeriesRows(series(symbol, source), symbol, SeriesColumns.Kind.VOLS);
    }

    private static Table series(String symbol, Source source) throws IOException {
        if (source.startsWith(AvroBlocks.MAGIC) || source.startsWith("7b")) {
            throw source.refusal("holds events, not a table of dates and values; give it as a FILE");
        }
        return Table.of(source, name -> SeriesColumns.knows(name) || name.equals(Words.bare(symbol)), symbol);
    }

    /** JSON is known by its first byte if it can be, so that a live pipe is not kept waiting. */
    private static boolean isTable(Source source) throws IOException {
        if (source.startsWith("7b")) {
            return false;
        }
        InputStream in = source.bytes();
        in.mark(LOOK_AHEAD);
        String start = new String(in.readNBytes(LOOK_AHEAD), StandardCharsets.UTF_8).strip();
        in.reset();
        if (start.isEmpty()) {
            source.report.note(source.name, "is empty");
            return false;
        }
        // A table's cell may hold JSON over several lines, but only after its header.
        Matcher json = JSON_LINE.matcher(start);
        String before = json.find() ? start.substring(0, json.start()) : start;
        return before.length() == start.length()
                ? SEPARATOR.matcher(start).find() && !start.startsWith("[")
                : before.lines()
                        .anyMatch(line -> !line.contains(":")
                                && SEPARATOR
                                                .splitAsStream(line)
                                                .filter(name -> EventColumns.knows(Words.bare(name)))
                                                .count()
                                        > 2);
    }
}
