package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.file.FileOptions.Holds;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Detects a file's format from its content, and opens the reader for it. */
public final class FormatDetector {
    private static final int LOOK_AHEAD = 1 << 16;
    private static final Pattern JSON_LINE = Pattern.compile("(?m)^[ \\t]*(\\{|\\[[ \\t]*(\\{|$))");
    private static final Pattern SEPARATOR = Pattern.compile("[,;\\t|]");

    private FormatDetector() {}

    /** The events of JSON, Avro, XML or a table. */
    public static RecordCursor<Input> events(FileSource source) throws IOException {
        if (source.startsWith(FileSource.AVRO_MAGIC)) {
            return new AvroEventReader(source);
        }
        if (!source.startsWith("7b") && XmlTradeReader.isXml(source)) {
            return XmlTradeReader.open(source);
        }
        if (!isTable(source)) {
            return new JsonEventReader(source);
        }
        CsvTable table =
                CsvTable.of(source, name -> EventTableColumns.knows(name) || PriceTableColumns.knows(name), null);
        Holds holds = source.options.holds();
        if (holds != null
                ? holds == Holds.TRADES
                : EventTableColumns.fits(table) || BlotterDetector.evidenceOfTrades(table) != null) {
            return new EventTableReader(table);
        }
        if (holds == null && BlotterDetector.isInDoubt(table)) {
            throw table.refusal(
                    "could hold your own trades or the market's; give --holds trades to book them, or --holds prices to read them as ticks");
        }
        return PriceTableReader.ofAnySymbol(table);
    }

    /** The entries of an exported journal, or null if it is another kind of file. */
    public static @Nullable RecordCursor<Entry> journal(RecordCursor<Input> events) {
        return events instanceof AvroEventReader avro ? avro.entries() : null;
    }

    public static RecordCursor<Input> ticks(String symbol, FileSource source) throws IOException {
        CsvTable table = series(symbol, source);
        String evidence = source.options.holds() == Holds.PRICES ? null : BlotterDetector.evidenceOfTrades(table);
        if (evidence != null) {
            throw table.refusal("holds trades, not the prices of " + symbol + ": " + evidence
                    + "; give it as a FILE, or if they are that symbol's prices add --holds prices");
        }
        return new PriceTableReader(table, symbol, PriceTableColumns.Kind.PRICES);
    }

    public static RecordCursor<Input> vols(String symbol, FileSource source) throws IOException {
        return new PriceTableReader(series(symbol, source), symbol, PriceTableColumns.Kind.VOLS);
    }

    private static CsvTable series(String symbol, FileSource source) throws IOException {
        if (source.startsWith(FileSource.AVRO_MAGIC) || source.startsWith("7b")) {
            throw source.refusal("holds events, not a table of dates and values; give it as a FILE");
        }
        return CsvTable.of(
                source,
                name -> PriceTableColumns.knows(name) || name.equals(TextValues.lettersAndDigits(symbol)),
                symbol);
    }

    /** JSON is known by its first byte if it can be, so that a live pipe is not kept waiting. */
    private static boolean isTable(FileSource source) throws IOException {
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
                                                .filter(name ->
                                                        EventTableColumns.knows(TextValues.lettersAndDigits(name)))
                                                .count()
                                        > 2);
    }
}
