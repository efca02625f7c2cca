package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads each option in a chain's table as it is written. A bad row is reported, and the rest are still read. */
final class ChainRows {
    private static final int MOST_QUOTES = 2_000_000;

    /**
     * One option of a row.
     *
     * @param root the contract's root or the underlying's ticker; empty if the file gives neither
     * @param time when it was quoted, or else last traded
     * @param settlesAtOpen absent unless a column says
     */
    record Option(
            String root,
            Right right,
            double strike,
            Moment expiry,
            @Nullable Double bid,
            @Nullable Double ask,
            @Nullable Moment time,
            @Nullable ExerciseStyle exercise,
            @Nullable Boolean settlesAtOpen,
            @Nullable Double spot,
            @Nullable Double forward,
            boolean isOneVenue,
            boolean isAdjusted) {
        /** What two quotes of one contract have in common. */
        List<Object> contract() {
            return List.of(root, right, strike, expiry);
        }
    }

    final List<Option> options = new ArrayList<>();
    int unreadable;

    private final CsvTable table;
    private final ChainColumns columns;
    private final TableValueFormat format;
    private final Map<String, Moment> moments = new HashMap<>();

    /** OptionMetrics writes strikes in thousandths. */
    private final double strikeUnit;

    ChainRows(CsvTable table, ChainColumns columns) throws IOException {
        this.table = table;
        this.columns = columns;
        strikeUnit = table.names.containsAll(List.of("cpflag", "exdate", "bestoffer")) ? 1000 : 1;
        Set<String> seen = new HashSet<>();
        format = LocaleDetector.of(table, false, (row, detector) -> {
            Stream.of(columns.time.text(row), columns.example == null ? row.cell(columns.expiry) : "")
                    .filter(seen::add)
                    .forEach(detector::date);
            detector.number(row.cell(columns.strike), columns.example == null);
            for (ChainColumns.Side side : columns.sides) {
                detector.number(row.cell(side.bid()), true);
                detector.number(row.cell(side.ask()), true);
            }
        });
        RecordCursor<CsvRow> rows = table.rows();
        for (CsvRow row = rows.next(); row != null; row = rows.next()) {
            read(row);
            if (options.size() > MOST_QUOTES) {
                throw table.source.refusal("holds over " + MOST_QUOTES + " quotes; split it by date");
            }
        }
    }

    private void read(CsvRow row) {
        if (table.skips(row, row.cell(columns.expiry))) {
            return;
        }
        try {
            table.check(row);
            options.addAll(columns.sides.stream()
                    .filter(side -> columns.sides.size() == 1 || !isBlank(row, side))
                    .map(side -> option(row, side))
                    .toList());
        } catch (InvalidInputException e) {
            unreadable += columns.sides.size();
            table.source.report.reject(table.source.line(row.line()), e);
        }
    }

    /** Beside a call, the put may not be listed at all. */
    private static boolean isBlank(CsvRow row, ChainColumns.Side side) {
        return row.width() > 1
                && IntStream.of(side.name(), side.bid(), side.ask())
                        .allMatch(column -> row.cell(column).isEmpty());
    }

    private Option option(CsvRow row, ChainColumns.Side side) {
        ContractName name = ContractName.parse(row.cell(side.name()));
        if (name == null && side.name() >= 0 && (columns.strike < 0 || columns.expiry < 0)) {
            throw new InvalidInputException(
                    table.label(side.name()),
                    "must name an option, but is " + TextValues.quoted(row.cell(side.name())));
        }
        String settlement = row.cell(columns.settlement);
        return new Option(
                name != null ? name.root() : ChainVenue.ticker(row.cell(columns.underlying)),
                side.right() != null ? side.right() : name != null ? name.right() : right(row),
                name != null ? name.strike() : cell(row, columns.strike, this::strike),
                name != null ? new Moment.Close(name.expiry()) : cell(row, columns.expiry, this::expiry),
                price(row, side.bid()),
                price(row, side.ask()),
                time(row),
                ChainColumns.exerciseOf(row.cell(columns.exercise)),
                settlement.isEmpty() ? null : settlement.matches("(?i)1|am|open"),
                level(row, columns.spot),
                level(row, columns.forward),
                name != null && name.isOneVenue(),
                name != null && name.isAdjusted());
    }

    private Right right(CsvRow row) {
        Right right = ChainColumns.rightOf(row.cell(columns.right));
        if (right == null) {
            throw new InvalidInputException(
                    columns.right < 0 ? "right" : table.label(columns.right),
                    "must be call or put, but is " + TextValues.quoted(row.cell(columns.right)));
        }
        return right;
    }

    private double strike(String text) {
        double strike = format.number(text).doubleValue() / strikeUnit;
        Check.positive(strike, "");
        return strike;
    }

    /** Yahoo gives an expiry's date as its midnight in UTC. */
    private Moment expiry(String text) {
        Moment moment = moment(text);
        return moment instanceof Moment.Exact exact
                        && exact.instant().equals(exact.instant().truncatedTo(ChronoUnit.DAYS))
                ? new Moment.Close(LocalDate.ofInstant(exact.instant(), ZoneOffset.UTC))
                : moment;
    }

    private @Nullable Moment time(CsvRow row) {
        if (columns.time.isMissing()) {
            return columns.lastTrade < 0 ? null : format.momentOrNull(row.cell(columns.lastTrade));
        }
        try {
            return moment(columns.time.text(row));
        } catch (InvalidInputException e) {
            throw e.under(table.label(columns.time.date() >= 0 ? columns.time.date() : columns.time.time()));
        }
    }

    private Moment moment(String text) {
        return moments.computeIfAbsent(text, format::moment);
    }

    /** Interactive Brokers writes -1 where there is no quote. */
    private @Nullable Double price(CsvRow row, int column) {
        if (NumberText.isMissing(row.cell(column))) {
            return null;
        }
        return cell(row, column, text -> {
            double price = format.number(text).doubleValue();
            Check.notNegative(price == -1 ? 0 : price, "");
            return Math.max(price, 0);
        });
    }

    private @Nullable Double level(CsvRow row, int column) {
        double level = NumberText.isMissing(row.cell(column)) ? 0 : format.numberOr(row.cell(column), 0);
        return level > 0 && level <= Limits.MAGNITUDE ? level : null;
    }

    private <T> T cell(CsvRow row, int column, Function<String, T> parser) {
        try {
            return parser.apply(row.cell(column));
        } catch (InvalidInputException e) {
            throw e.under(table.label(column));
        }
    }
}
