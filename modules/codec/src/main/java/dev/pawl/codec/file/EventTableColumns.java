package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.codec.file.FieldNames.EventField;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.TradeEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which field each column of an event log or blotter holds. */
final class EventTableColumns {
    private static final Pattern LIST_ITEM = Pattern.compile("([\\p{L}._]+)[.\\[_]\\d");

    final TimeColumns time;
    /** By column, for those that are read. */
    final Map<Integer, EventField> terms = new TreeMap<>();
    /** Whether all its rows are about trades, so that a price or currency column is not market data. */
    final boolean blotter;

    /** Whether it holds nothing but bookings, whose order means nothing. */
    final boolean onlyBooks;

    /** Whether it names no kinds of product, as an account's list of fills does not. */
    final boolean listsFills;

    /** Columns that are not event fields but help to interpret a row; each is -1 if absent. */
    final int description;

    final int status;
    final int currency;

    private final CsvTable table;
    private final int type;
    private final int quantity;
    private final int side;

    EventTableColumns(CsvTable table) {
        this.table = table;
        time = TimeColumns.ofTrades(table);
        if (time.isMissing()) {
            throw table.refusal(
                    "has no column called time or Trade Date, and every event needs one (--booked gives one to positions); it has "
                            + table.labels());
        }
        type = columnOf(table, "type");
        quantity = columnOf(table, "quantity");
        blotter = (type < 0 || table.sampledAll || eventTypes().findAny().isEmpty())
                && eventTypes().allMatch(TradeEvent.class::isAssignableFrom);
        onlyBooks = blotter && eventTypes().allMatch(TradeEvent.Book.class::equals);
        side = blotter ? sideColumn(table) : -1;
        listsFills = blotter
                && columnOf(table, "kind") < 0
                && columnOf(table, "product") < 0
                && table.sample.stream()
                        .noneMatch(row -> TextValues.find(TreeBinder.PRODUCTS, row.cell(type)) != null
                                && !table.vendor.isBrokerage());
        description = listsFills ? table.column(List.of("description", "securitydescription")) : -1;
        status = blotter ? table.column(List.of("status", "orderstatus")) : -1;
        currency = blotter ? table.column(List.of("currency", "ccy")) : -1;
        List<String> ignored = new ArrayList<>();
        for (int column = 0; column < table.names.size(); column++) {
            String name = table.names.get(column);
            EventField term =
                    FieldNames.term(blotter && name.equals("id") && columnOf(table, "tradeId") < 0 ? "tradeid" : name);
            if ((time.has(column) && !(name.equals("date") && !blotter)) || name.equals("-") || column == status) {
                continue;
            }
            if (column == side && (term == null || !term.head().matches("type|direction"))) {
                term = FieldNames.term("side");
            } else if (term != null && onlySharesName(column, term)) {
                ignored.add(table.label(column));
                continue;
            }
            if (term != null && (!blotter || term.ofTrade() || term.head().equals("symbol"))) {
                add(column, term);
            } else if (isUsed(column)) {
                checkUnknown(column, term);
                ignored.add(table.label(column));
            }
        }
        if (!ignored.isEmpty()) {
            table.source.report.note(
                    table.source.name,
                    "ignored the column" + (ignored.size() > 1 ? "s " : " ") + String.join(", ", ignored));
        }
        if (blotter && quantity < 0) {
            table.source.report.note(table.source.name, "has no quantity column, so each trade is for one unit");
        }
    }

    static boolean knows(String name) {
        return FieldNames.term(name) != null;
    }

    /** Whether a table holds events of its own types, or trades. */
    static boolean fits(CsvTable table) {
        int type = columnOf(table, "type");
        return Stream.of("tradeId", "kind", "strike").anyMatch(field -> columnOf(table, field) >= 0)
                || (type >= 0
                        && table.sample.stream()
                                .anyMatch(row -> TextValues.find(TreeBinder.EVENTS, row.cell(type)) != null));
    }

    /** The buy/sell column, found by name or by content; -1 if there is none. Missing it would book sales as longs. */
    static int sideColumn(CsvTable table) {
        int named = columnOf(table, "side");
        return named >= 0
                ? named
                : IntStream.range(0, table.names.size())
                        .filter(column -> {
                            String name = table.names.get(column);
                            EventField term = FieldNames.term(name);
                            List<String> cells = table.sample.stream()
                                    .map(row -> row.cell(column))
                                    .filter(cell -> !cell.isEmpty())
                                    .toList();
                            if (cells.isEmpty()
                                    || name.equals("-")
                                    || (term != null && !term.head().matches("type|direction"))) {
                                return false;
                            }
                            long sides = cells.stream()
                                    .filter(cell -> TradeSide.of(cell) != 0)
                                    .count();
                            return name.matches("(trade|order|deal)?side(code)?|.*(buysell|buyorsell).*")
                                    || 2 * sides >= cells.size()
                                    || cells.stream().anyMatch(cell -> cell.length() > 2 && TradeSide.of(cell) < 0);
                        })
                        .findFirst()
                        .orElse(-1);
    }

    boolean hasSides() {
        return side >= 0;
    }

    boolean hasIds() {
        return terms.values().stream().anyMatch(term -> term.head().equals("tradeId"));
    }

    /** Whether a column only shares a field's name: a fill's cash amount, or its settlement in so many days. */
    private boolean onlySharesName(int column, EventField term) {
        return (listsFills && term.head().equals("amount"))
                || (term.head().equals("settlement")
                        && table.sample.stream()
                                .noneMatch(row -> row.cell(column).matches("(?i)open|close|am|pm")));
    }

    boolean isTick(CsvRow row) {
        return TextValues.find(TreeBinder.EVENTS, row.cell(type)) == Tick.class;
    }

    /**
     * What a row of an account's activity is, if it is no trade: a dividend, a transfer or an order that was not
     * filled.
     */
    @Nullable
    String otherActivity(CsvRow row) {
        if (row.cell(status).matches("(?i)cancell?ed|rejected|failed|working|pending new|new|submitted")
                && listsFills) {
            return row.cell(status);
        }
        String action = row.cell(side);
        boolean isExpiry = action.matches("(?i)expired\\b.*|oexp|option expiration");
        return table.vendor.isBrokerage()
                        && TradeSide.inSideColumn(action) == 0
                        && (isExpiry || row.cell(quantity).matches("(0(\\.0*)?)?"))
                ? (action.isEmpty() ? row.first() : action)
                : null;
    }

    /** Whether the row leaves a column for the quantity empty. */
    boolean lacksQuantity(CsvRow row) {
        return quantity >= 0 && row.cell(quantity).isEmpty();
    }

    private Stream<Class<?>> eventTypes() {
        return table.sample.stream()
                .<Class<?>>map(row -> TextValues.find(TreeBinder.EVENTS, row.cell(type)))
                .filter(Objects::nonNull);
    }

    private void add(int column, EventField term) {
        terms.forEach((other, taken) -> {
            if (taken.equals(term) && !term.head().equals("type")) {
                throw table.refusal("has two columns for " + String.join(".", term.path()) + ": " + table.label(other)
                        + " and " + table.label(column));
            }
        });
        terms.put(column, term);
    }

    /** Ignoring a misspelt column would quietly give its field the default. */
    private void checkUnknown(int column, @Nullable EventField term) {
        Matcher item = LIST_ITEM.matcher(table.label(column));
        if (item.lookingAt() && knows(TextValues.lettersAndDigits(item.group(1)))) {
            throw table.refusal("has the column " + table.label(column)
                    + ", but a list goes in one cell, as JSON or with semicolons between its items");
        }
        if (term == null) {
            FieldNames.nearest(table.names.get(column))
                    .filter(field -> columnOf(table, field) < 0)
                    .ifPresent(field -> {
                        throw table.refusal(
                                "has the unknown column " + table.label(column) + "; did you mean " + field + "?");
                    });
        }
    }

    private boolean isUsed(int column) {
        return !table.sampledAll
                || table.sample.stream().anyMatch(row -> !row.cell(column).isEmpty());
    }

    static int columnOf(CsvTable table, String field) {
        EventField wanted = FieldNames.term(TextValues.lettersAndDigits(field));
        return IntStream.range(0, table.names.size())
                .filter(column -> Objects.equals(FieldNames.term(table.names.get(column)), wanted))
                .boxed()
                // Type may hold rights or kinds, beside an Action that holds the events.
                .max(Comparator.comparing(column -> field.equals("type") && isAction(table, column)))
                .orElse(-1);
    }

    private static boolean isAction(CsvTable table, int column) {
        return table.sample.stream().anyMatch(row -> TextValues.find(TreeBinder.EVENTS, row.cell(column)) != null);
    }
}
