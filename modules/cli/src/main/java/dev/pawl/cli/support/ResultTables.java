package dev.pawl.cli.support;

import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Formats valuations, book totals and lifecycle events as text, with Greeks in traders' units. */
public final class ResultTables {
    /** What the Greeks' columns mean. */
    public static final String UNITS = "Vega is per vol point, theta per day and rho per 1% of rate.";

    private ResultTables() {}

    public static TextTable valuations(List<Valuation> valuations) {
        TextTable table = new TextTable(
                "trade",
                "book",
                "kind",
                "status",
                "engine",
                ">quantity",
                ">price",
                ">value",
                "ccy",
                ">paid",
                "on",
                ">delta",
                ">gamma",
                ">vega",
                ">theta",
                ">rho",
                "notes");
        for (Valuation each : valuations) {
            List<List<String>> greeks = greeks(each.status() == Status.LIVE ? each.greeks() : null, 4);
            List<String> terms = List.of(
                    each.tradeId(),
                    each.book(),
                    each.kind(),
                    word(each.status()),
                    Objects.toString(each.engine(), ""),
                    plain(each.quantity()),
                    TextTable.number(each.price(), 4),
                    TextTable.number(each.value(), 2),
                    each.currency(),
                    TextTable.number(each.paid(), 4));
            addRows(table, terms, greeks, notes(each));
        }
        return table;
    }

    public static TextTable books(List<BookTotal> totals) {
        TextTable table = new TextTable(
                "book", "ccy", ">value", ">paid", ">live", "on", ">delta", ">gamma", ">vega", ">theta", ">rho", "");
        for (BookTotal each : totals) {
            List<String> terms = List.of(
                    each.book(),
                    each.currency(),
                    TextTable.number(each.value(), 2),
                    TextTable.number(each.paid(), 2),
                    Integer.toString(each.live()));
            addRows(table, terms, greeks(each.live() > 0 ? each.greeks() : null, 2), pending(each));
        }
        return table;
    }

    /** Any result that a replay prints. */
    public static String line(Record result) {
        if (result instanceof Alert alert) {
            return line(
                    alert.time(),
                    "alert",
                    word(alert.state()) + " "
                            + Objects.toString(alert.tradeId() != null ? alert.tradeId() : alert.book(), "market")
                            + ": " + alert.detail());
        }
        if (result instanceof ClosingMark mark) {
            return line(
                    mark.time(),
                    mark.restated() ? "restated" : "mark",
                    Objects.toString(mark.tradeId(), mark.book()) + amount("value", mark.value())
                            + amount("paid", mark.paid()) + " " + mark.currency() + "  "
                            + Objects.toString(mark.reason(), ""));
        }
        if (result instanceof Pnl pnl) {
            return line(
                    pnl.time(),
                    "pnl",
                    pnl.key() + amount("value", pnl.value()) + amount("since trade", pnl.sinceTrade())
                            + amount("since close", pnl.sinceClose()) + " " + pnl.currency() + "  "
                            + Objects.toString(pnl.reason(), ""));
        }
        return result instanceof Valuation valuation
                ? line(valuation)
                : result instanceof BookTotal total ? line(total) : line((LifecycleEvent) result);
    }

    private static String line(Instant time, String kind, String text) {
        return TextTable.printable("%s  %-12s %s".formatted(time, kind, text).strip());
    }

    private static String amount(String name, @Nullable Double value) {
        return value == null ? "" : "  " + name + " " + TextTable.number(value, 2);
    }

    private static String line(Valuation each) {
        return TextTable.printable("%s  %-12s %s %s  price %s  value %s %s  %s"
                .formatted(
                        each.time(),
                        "valuation",
                        each.tradeId(),
                        word(each.status()),
                        TextTable.number(each.price(), 4),
                        TextTable.number(each.value(), 2),
                        each.currency(),
                        notes(each))
                .strip());
    }

    private static String line(BookTotal each) {
        return TextTable.printable("%s  %-12s %s  value %s %s  paid %s  %s"
                .formatted(
                        each.time(),
                        "book",
                        each.book(),
                        TextTable.number(each.value(), 2),
                        each.currency(),
                        TextTable.number(each.paid(), 2),
                        pending(each))
                .strip());
    }

    public static String line(LifecycleEvent each) {
        Double level = each.level();
        return TextTable.printable("%s  %-12s %s%s: %s%s%s"
                .formatted(
                        each.time(),
                        word(each.type()),
                        each.tradeId(),
                        each.leg() == null ? "" : " leg " + each.leg(),
                        each.detail(),
                        level == null || each.corrects() != null ? "" : ", " + each.symbol() + " at " + plain(level),
                        each.cash() == 0 ? "" : ", " + TextTable.number(each.cash(), 2) + " " + each.currency()));
    }

    /** Why the trade is pending, or else its stale spots and path-dependent state. */
    public static String notes(Valuation valuation) {
        String reason = valuation.reason();
        return reason != null
                ? reason
                : Stream.concat(
                                Stream.of(valuation.staleSpots()),
                                valuation.state().entrySet().stream()
                                        .map(entry -> note(entry.getKey(), entry.getValue())))
                        .filter(note -> !note.isEmpty())
                        .collect(Collectors.joining(", "));
    }

    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** To seven significant digits, with no exponent. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(MathContext.DECIMAL32)
                .stripTrailingZeros()
                .toPlainString();
    }

    private static String pending(BookTotal total) {
        return total.pending() == 0 ? "" : total.pending() + " PENDING, not in the total";
    }

    private static String note(String name, StateValue value) {
        if (value instanceof StateValue.Flag flag) {
            return flag.value() ? name : "";
        }
        return name + " "
                + (value instanceof StateValue.Decimal number
                        ? plain(number.value())
                        : ((StateValue.Text) value).value());
    }

    /** A row for each underlying; theta and rho stand on the first. */
    public static List<List<String>> greeks(@Nullable Greeks greeks, int decimals) {
        if (greeks == null) {
            return List.of(Collections.nCopies(6, ""));
        }
        List<List<String>> rows = new ArrayList<>();
        for (String symbol :
                greeks.delta().isEmpty() ? Set.of("") : greeks.delta().keySet()) {
            Double vega = greeks.vega().get(symbol);
            rows.add(List.of(
                    symbol,
                    TextTable.number(greeks.delta().get(symbol), decimals),
                    TextTable.number(greeks.gamma().get(symbol), decimals + 2),
                    TextTable.number(vega == null ? null : vega / 100, decimals),
                    rows.isEmpty() ? TextTable.number(greeks.theta() / 365, decimals) : "",
                    rows.isEmpty() ? TextTable.number(greeks.rho() / 100, decimals) : ""));
        }
        return rows;
    }

    /** {@code terms} and {@code notes} go on the first of the rows of {@link #greeks}. */
    public static void addRows(TextTable table, List<String> terms, List<List<String>> greeks, String notes) {
        for (int i = 0; i < greeks.size(); i++) {
            table.row(Stream.of(
                            i == 0 ? terms : Collections.nCopies(terms.size(), ""),
                            greeks.get(i),
                            List.of(i == 0 ? notes : ""))
                    .flatMap(List::stream)
                    .toArray(String[]::new));
        }
    }
}
