package dev.pawl.codec.file;

import dev.pawl.codec.Json;
import dev.pawl.codec.bind.TableCell;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.Check;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.Stock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads events from a table with a column for each field: an event log, or a trade blotter. */
final class EventTableReader implements RecordCursor<Input> {
    private static final int NOTES_SHOWN = 5;

    private final CsvTable table;
    private final EventTableColumns columns;
    private final TableValueFormat format;
    private final TreeBinder binder;
    private final RecordCursor<CsvRow> rows;
    private final Map<String, Integer> generatedIds = new HashMap<>();
    private int rowsWithoutQuantity;
    private int skippedRows;

    EventTableReader(CsvTable table) throws IOException {
        this.table = table;
        columns = new EventTableColumns(table);
        format = LocaleDetector.of(table, false, this::sampleFormats);
        binder = new TreeBinder(format);
        RowSorter order = new RowSorter(table, row -> format.instant(columns.time.text(row)));
        rows = columns.onlyBooks ? order.sorted() : order.forwards(columns::isTick);
    }

    @Override
    public @Nullable Input next() throws IOException {
        for (CsvRow row = rows.next(); row != null; row = rows.next()) {
            String time = columns.time.text(row);
            String other = columns.otherActivity(row);
            if (other != null && ++skippedRows <= NOTES_SHOWN) {
                table.source.report.note(
                        table.source.line(row.line()),
                        "skipped " + TextValues.quoted(other) + ", which is not a trade");
            }
            if (other == null && !table.skips(row, time)) {
                Origin origin = table.source.line(row.line());
                try {
                    table.check(row);
                    Event event = binder.event(tree(row, time));
                    if (event instanceof TradeEvent.Book && columns.lacksQuantity(row)) {
                        Check.that(!columns.hasSides(), "quantity", "is missing from a purchase or sale");
                        if (++rowsWithoutQuantity <= NOTES_SHOWN) {
                            table.source.report.note(origin, "has no quantity, so the trade is for one unit");
                        }
                    }
                    checkCurrency(event, row);
                    return new Input(
                            event instanceof TradeEvent.Book fill && generatesIds() ? withGeneratedId(fill) : event,
                            origin);
                } catch (InvalidInputException e) {
                    table.source.report.reject(origin, e);
                }
            }
        }
        return null;
    }

    private void sampleFormats(CsvRow row, LocaleDetector detector) {
        detector.date(columns.time.text(row));
        columns.terms.forEach((column, term) -> {
            TableCell cell = new TableCell(row.cell(column));
            if (cell.text().isEmpty() || cell.isJson()) {
                return;
            }
            if (term.content() == FieldNames.Content.NUMBERS) {
                cell.items(true).forEach(item -> detector.number(item.text(), true));
            } else if (term.content() == FieldNames.Content.TIMES) {
                (DateTimeText.of(cell.text()) != null ? List.of(cell) : cell.items(false))
                        .forEach(item -> detector.date(item.text()));
            }
        });
    }

    private Map<String, Object> tree(CsvRow row, String time) {
        RowMapper mapper = new RowMapper(format);
        columns.terms.forEach((column, term) -> {
            String text = row.cell(column);
            if (!text.isEmpty() && !(columns.blotter && isOwnNote(term, text))) {
                table.source.checkDecoded(text, table.label(column));
                mapper.add(term, text);
            } else if (term.head().equals("side")) {
                mapper.lacksSide();
            }
        });
        if (columns.blotter) {
            mapper.identify(row.cell(columns.description), columns.listsFills, table.vendor.isBrokerage());
        }
        if (generatesIds()) {
            mapper.add(Objects.requireNonNull(FieldNames.term("tradeid")), "fill");
        }
        return mapper.tree(time, columns.blotter);
    }

    /** A blotter may have its owner's names for models, and a premium that is the whole trade's and not a unit's. */
    private static boolean isOwnNote(FieldNames.EventField term, String text) {
        return term.head().equals("premium")
                || (term.head().equals("model")
                        && Stream.of(ModelName.values())
                                .noneMatch(name -> name.text().equalsIgnoreCase(text)));
    }

    private boolean generatesIds() {
        return columns.onlyBooks && !columns.hasIds();
    }

    /** Gives a fill an id hashed from its time and terms, so that it keeps that id in a later export of any format. */
    private TradeEvent.Book withGeneratedId(TradeEvent.Book fill) {
        // The first release hashed only these fields.
        TradeEvent.Book terms = new TradeEvent.Book(
                fill.time(), fill.id(), fill.tradeId(), fill.product(), fill.book(), fill.quantity(), fill.engine());
        String id = "fill-"
                + UUID.nameUUIDFromBytes(Json.write(terms).getBytes(StandardCharsets.UTF_8))
                        .toString()
                        .replace("-", "")
                        .substring(0, 12);
        int count = generatedIds.merge(id, 1, Integer::sum);
        return new TradeEvent.Book(
                fill.time(),
                fill.id(),
                count == 1 ? id : id + "-" + count,
                fill.product(),
                fill.book(),
                fill.quantity(),
                fill.engine(),
                fill.model(),
                fill.premium(),
                fill.quanto());
    }

    /** Terms in pence on an underlying in pounds would be out by a hundred times. */
    private void checkCurrency(Event event, CsvRow row) {
        String given = PriceUnits.currency(row.cell(columns.currency));
        if (given != null && event instanceof TradeEvent.Book book && !(book.product() instanceof Stock)) {
            String symbol = book.product().underlyings().get(0);
            String own = table.source
                    .options
                    .underlyings()
                    .apply(symbol)
                    .map(Underlying::currency)
                    .orElse(given);
            Check.that(
                    !Currencies.parentOf(given).equals(Currencies.parentOf(own))
                            || Currencies.isHundredth(given) == Currencies.isHundredth(own),
                    table.label(columns.currency),
                    "is " + given + ", but the prices and strikes of " + symbol + " are in " + own);
        }
    }
}
