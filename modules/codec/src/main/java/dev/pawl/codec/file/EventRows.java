package dev.pawl.codec.file;

import dev.pawl.codec.bind.Cell;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Events from a table with a column for each field: an event log, or a trade blotter. */
final class EventRows implements Cursor<Input> {
    private static final int NOTES_SHOWN = 5;

    private final Table table;
    private final EventColumns columns;
    private final TableSpelling spelling;
    private final TreeBinder binder;
    private final Cursor<Row> rows;
    private int unsized;

    EventRows(Table table) throws IOException {
        this.table = table;
        columns = new EventColumns(table);
        spelling = Survey.of(table, false, this::survey);
        binder = new TreeBinder(spelling);
        RowOrder order = new RowOrder(table, row -> spelling.instant(columns.time.text(row)));
        rows = columns.onlyBooks() ? order.sorted() : order.forwards(columns::isTick);
    }

    @Override
    public @Nullable Input next() throws IOException {
        for (Row row = rows.next(); row != null; row = rows.next()) {
            String time = columns.time.text(row);
            if (!table.skips(row, time)) {
                Origin origin = table.source.line(row.line());
                try {
                    table.check(row);
                    Event event = binder.event(tree(row, time));
                    if (event instanceof TradeEvent.Book && columns.lacksQuantity(row) && ++unsized <= NOTES_SHOWN) {
                        table.source.report.note(origin, "has no quantity, so the trade is for one unit");
                    }
                    return new Input(event, origin);
                } catch (InvalidInputException e) {
                    table.source.report.reject(origin, e);
                }
            }
        }
        return null;
    }

    private void survey(Row row, Survey survey) {
        survey.date(columns.time.text(row));
        columns.terms.forEach((column, term) -> {
            Cell cell = new Cell(row.cell(column));
            if (cell.text().isEmpty() || cell.isJson()) {
                return;
            }
            if (term.content() == Vocabulary.Content.NUMBERS) {
                cell.items(true).forEach(item -> survey.number(item.text(), true));
            } else if (term.content() == Vocabulary.Content.TIMES) {
                (Stamp.of(cell.text()) != null ? List.of(cell) : cell.items(false))
                        .forEach(item -> survey.date(item.text()));
            }
        });
    }

    private Map<String, Object> tree(Row row, String time) {
        Ticket ticket = new Ticket(spelling);
        columns.terms.forEach((column, term) -> {
            String text = row.cell(column);
            if (!text.isEmpty()) {
                table.source.checkDecoded(text, table.label(column));
                ticket.add(term, text);
            } else if (term.head().equals("side")) {
                ticket.lacksSide();
            }
        });
        return ticket.tree(time, columns.blotter);
    }
}
