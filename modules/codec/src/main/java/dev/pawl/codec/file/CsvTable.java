package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A CSV file with its separator and header detected, and a sample of its first rows from which to detect formats. */
final class CsvTable {
    private static final String SEPARATORS = "\t;|,";
    private static final int TOP_CHARACTERS = 1 << 18;
    private static final int TOP_ROWS = 60;
    private static final int SAMPLE_ROWS = 20_000;
    private static final int SAMPLE_CELLS = 500_000;
    private static final int NOTES_SHOWN = 3;
    private static final Pattern UNITS = Pattern.compile("(?<=.)(\\([^()]{0,20}\\)|\\[[^\\[\\]0-9]{0,20}])$");
    private static final Pattern TOTAL =
            Pattern.compile("(?i)(grand |sub-? ?)?(totals?|sum|summe|gesamt|average|mean)\\b.*");
    private static final Pattern REMARK = Pattern.compile("(?s)#.*|\\p{L}[\\p{L} ]{0,40}(: | \\p{L}+ ).*");

    final FileSource source;
    final char separator;
    /** The header's cells as written. They are empty if the file has none. */
    final List<String> header;
    /** The header as normalised by {@link #name} and the vendor's layout. A column that is not to be read is a dash. */
    final List<String> names;

    final VendorLayout vendor;

    /** The rows around the header that hold no data, such as a row of tickers. */
    final List<CsvRow> headings;
    /** The first rows of data. */
    final List<CsvRow> sample = new ArrayList<>();
    /** Whether the sample holds every row of data. */
    final boolean sampledAll;

    private final long headerLine;
    private final long lastHeading;
    private final int width;
    private int skipped;

    /** A candidate separator and header row, with its score. {@code header} is -1 if there is none. */
    private record Layout(
            char separator,
            List<CsvRow> top,
            int header,
            long score,
            @Nullable VendorLayout headless) {}

    private CsvTable(FileSource source, Layout layout, @Nullable String symbol) throws IOException {
        this.source = source;
        separator = layout.separator;
        int data = layout.header + 1;
        while (data < layout.top.size() && isHeading(layout.top.get(data))) {
            data++;
        }
        headings = layout.top.subList(0, data);
        lastHeading = data == 0 ? 0 : layout.top.get(data - 1).line();
        CsvRow first = layout.top.get(layout.header < 0 ? data : layout.header);
        headerLine = first.line();
        width = first.width();
        VendorLayout headless = layout.headless;
        header = headless != null
                ? headless.signature().subList(0, width)
                : layout.header < 0
                        ? Collections.nCopies(width, "")
                        : first.cells().subList(0, width);
        List<String> written = header.stream().map(CsvTable::name).toList();
        vendor = headless != null ? headless : VendorLayout.of(written);
        List<String> meant = written.stream().map(vendor::meaning).toList();
        names = symbol == null
                ? meant
                : SecurityBlocks.columnsOf(symbol, meant, layout.top.subList(0, Math.max(layout.header, 0)));
        source.options = source.options.withStated(
                vendor.zone() != null ? vendor.zone() : TimeColumns.statedZone(header), vendor.dateOrder());
        if (!vendor.name().isEmpty()) {
            source.report.note(source.name, "read in the layout of " + vendor.name());
        }
        RecordCursor<CsvRow> rows = rows();
        CsvRow row = rows.next();
        for (long cells = 0; row != null && sample.size() < SAMPLE_ROWS && cells < SAMPLE_CELLS; row = rows.next()) {
            sample.add(row);
            cells += row.cells().stream()
                    .mapToLong(cell -> 1 + cell.length() / 50)
                    .sum();
        }
        sampledAll = row == null;
        if (sample.isEmpty()) {
            source.report.note(source.name, "has a header and no rows");
        }
    }

    /** The header is the row, under whichever separator, with the most names that are {@code known}. Of several
     * securities side by side, only {@code symbol} is read. */
    static CsvTable of(FileSource source, Predicate<String> known, @Nullable String symbol) throws IOException {
        char[] start = new char[TOP_CHARACTERS];
        String text = new String(start, 0, IOUtils.read(source.text(), start));
        Layout best = null;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            Layout layout = layout(text, SEPARATORS.charAt(i), known.or(VendorLayout::knows));
            best = layout != null && (best == null || layout.score > best.score) ? layout : best;
        }
        if (best == null) {
            throw source.refusal(
                    text.isBlank()
                            ? "is empty"
                            : "has no header that names its columns, such as Date,Close, with commas, semicolons, tabs or bars between them");
        }
        return new CsvTable(source, best, symbol);
    }

    /** A column's name with case, punctuation and units left out: {@code Adj. Close (USD)} is {@code adjclose}. */
    static String name(String heading) {
        return TextValues.lettersAndDigits(
                heading.length() > Limits.NAME_LENGTH
                        ? ""
                        : UNITS.matcher(heading).replaceFirst(""));
    }

    /** The rows below the headings. Each call starts again from the first. */
    RecordCursor<CsvRow> rows() throws IOException {
        RecordCursor<CsvRow> rows = new CsvSplitter(source.text(), separator);
        return () -> {
            CsvRow row = rows.next();
            while (row != null && (row.line() <= lastHeading || isNonData(row))) {
                row = rows.next();
            }
            return row;
        };
    }

    /** The first column with one of these names, trying them in order; -1 if there is none. */
    int column(List<String> choices) {
        return choices.stream()
                .mapToInt(names::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** A column as a message names it. */
    String label(int column) {
        String name = header.get(column);
        return name.isEmpty() ? "column " + (column + 1) : TextValues.clipped(name);
    }

    String labels() {
        return IntStream.range(0, Math.min(width, 30)).mapToObj(this::label).collect(Collectors.joining(", "));
    }

    /** Refuses the file for something about its header. */
    InvalidInputException refusal(String problem) {
        return new InvalidInputException(source.line(headerLine).toString(), problem);
    }

    /** Whether a row is a total or a remark, which is passed over with a note. {@code time} is its time cell. */
    boolean skips(CsvRow row, String time) {
        boolean remark = (row.width() == 1 && REMARK.matcher(row.first()).matches())
                || (Character.isLetter(row.first().isEmpty() ? '0' : row.first().charAt(0))
                        && TOTAL.matcher(row.first()).matches()
                        && DateTimeText.of(time) == null);
        if (remark && ++skipped <= NOTES_SHOWN) {
            source.report.note(
                    source.line(row.line()),
                    "skipped " + TextValues.quoted(row.first()) + ", which is not a row of data");
        }
        return remark;
    }

    /** Refuses a row whose cells cannot be matched with the columns. */
    void check(CsvRow row) {
        Check.that(row.fault().isEmpty(), "", row.fault());
        if (row.width() > width) {
            throw new InvalidInputException(
                    "",
                    "has " + row.width() + " cells, but the table has " + width + " columns; a cell with "
                            + (separator == '\t' ? "a tab" : "a \"" + separator + '"') + " in it needs quotes");
        }
    }

    /** Whether a row is a code fence, an end-of-file mark, or the header again where files were joined. */
    private boolean isNonData(CsvRow row) {
        String first = row.cell(0);
        return first.startsWith("```")
                || first.equals("\u001a")
                || (row.width() == width && row.cells().subList(0, width).equals(header));
    }

    private static @Nullable Layout layout(String text, char separator, Predicate<String> known) throws IOException {
        List<CsvRow> top = new ArrayList<>();
        RecordCursor<CsvRow> rows = new CsvSplitter(new StringReader(text), separator);
        for (CsvRow row = rows.next(); row != null && top.size() < TOP_ROWS; row = rows.next()) {
            top.add(row);
        }
        Optional<VendorLayout> headless = top.stream().findFirst().flatMap(VendorLayout::ofFirstRow);
        if (headless.isPresent()) {
            return new Layout(separator, top, -1, 1, headless.get());
        }
        Layout best = null;
        for (int i = 0; i < top.size(); i++) {
            CsvRow row = top.get(i);
            boolean dated = row.cells().stream().anyMatch(DateTimeText::isWrittenOut);
            if (row.width() > 1 && !dated) {
                long score = row.cells().stream()
                        .map(CsvTable::name)
                        .filter(known)
                        .distinct()
                        .count();
                boolean better = best == null
                        ? score > 0
                        : score > best.score
                                || (score == best.score
                                        && row.width() > top.get(best.header).width());
                best = better && row.cells().stream().noneMatch(NumberText::isNumber)
                        ? new Layout(separator, top, i, score, null)
                        : best;
            } else if (row.width() > 1 && best == null && isData(top, i)) {
                // No name is known, so the header is whatever stands just above the data.
                boolean headed = i > 0 && top.get(i - 1).width() == row.width();
                return headed || i == 0 ? new Layout(separator, top, i - 1, 0, null) : null;
            }
        }
        return best;
    }

    private static boolean isData(List<CsvRow> top, int index) {
        return top.subList(index, Math.min(index + 2, top.size())).stream()
                .allMatch(row -> row.cells().stream().anyMatch(DateTimeText::isWrittenOut)
                        && row.cells().stream().anyMatch(NumberText::isNumber));
    }

    /** Between the header and the data there may be rows of units or tickers. */
    private static boolean isHeading(CsvRow row) {
        return row.fault().isEmpty()
                && (PriceTableColumns.namesTickers(row)
                        || (PriceTableColumns.knows(name(row.first())) && row.width() == 1)
                        || (row.width() > 1
                                && row.cells().stream()
                                        .allMatch(cell -> cell.chars().noneMatch(Character::isDigit)
                                                && TextValues.find(TreeBinder.EVENTS, cell) == null)));
    }
}
