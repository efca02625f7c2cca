package dev.pawl.cli.risk;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.analytics.risk.RiskMonitor;
import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultPrinter;
import dev.pawl.cli.support.ResultTables;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.cli.support.TextTable;
import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.PnlExplain;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code pawl pnl}: what each book or trade has made since its trade date and since the close, and why. */
@Command(
        name = "pnl",
        description = "P&L since trade date and since the last close, explained, with value and Greeks in cash.")
final class PnlCommand extends PawlCommand {
    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Mixin
    private ReportOptions rows = new ReportOptions();

    @Mixin
    private BaseOption base = new BaseOption();

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        RiskOptions usual = RiskOptions.DEFAULT;
        RiskMonitor monitor = RiskMonitor.create(
                snapshot.shardOptions(),
                reporter,
                new RiskOptions(usual.interval(), usual.staleAfter(), base.currency(), usual.keptDays()),
                new RiskMonitor.Listener() {
                    @Override
                    public boolean wantsAlerts() {
                        return false;
                    }
                });
        snapshot.feed(reporter, monitor.shard(), monitor::apply);
        rows.requireBookIn(monitor.shard());
        PnlReport report = monitor.pnl();
        List<Pnl> lines = (rows.isByTrade() ? report.trades() : report.totals())
                .stream().filter(line -> rows.covers(line.book())).toList();
        if (rows.format == OutputFormat.TABLE) {
            out().println("At " + monitor.shard().clock() + ". Delta and gamma are in cash, gamma for a move of 1%. "
                    + ResultTables.UNITS);
            out().println();
            values(lines).print(out());
            out().println();
            out().println("Since the close, explained");
            explains(lines).print(out());
        } else {
            try (ResultPrinter printer = ResultPrinter.of(rows.format, Pnl.class, rawOut())) {
                lines.forEach(printer::print);
            }
        }
        return reporter.finish();
    }

    private static TextTable values(List<Pnl> lines) {
        TextTable table = new TextTable(
                "",
                "ccy",
                ">value",
                ">paid",
                ">since trade",
                ">since close",
                ">delta",
                ">gamma",
                ">vega",
                ">theta",
                ">rho",
                "notes");
        for (Pnl line : lines) {
            CashGreeks greeks = line.greeks();
            Stream<@Nullable Double> amounts = Stream.concat(
                    Stream.of(line.value(), line.paid(), line.sinceTrade(), line.sinceClose()),
                    greeks == null
                            ? Collections.<@Nullable Double>nCopies(5, null).stream()
                            : Stream.of(
                                    greeks.cashDelta(),
                                    greeks.cashGamma(),
                                    greeks.vegaPerPoint(),
                                    greeks.thetaPerDay(),
                                    greeks.rhoPerPercent()));
            table.row(row(line, line.currency(), amounts, notes(line)));
        }
        return table;
    }

    private static TextTable explains(List<Pnl> lines) {
        TextTable table = new TextTable(
                "",
                "close",
                ">delta",
                ">gamma",
                ">vega",
                ">theta",
                ">rates",
                ">dividends",
                ">new trades",
                ">lifecycle",
                ">fx",
                ">unexplained",
                "");
        for (Pnl line : lines) {
            PnlExplain parts = line.explain();
            if (parts != null) {
                table.row(row(
                        line,
                        Objects.toString(line.close(), "none yet"),
                        Stream.of(
                                parts.delta(),
                                parts.gamma(),
                                parts.vega(),
                                parts.theta(),
                                parts.rates(),
                                parts.dividends(),
                                parts.newTrades(),
                                parts.lifecycle(),
                                parts.fx(),
                                parts.unexplained()),
                        line.currency()));
            }
        }
        return table;
    }

    private static String[] row(Pnl line, String second, Stream<@Nullable Double> amounts, String last) {
        String name = line.tradeId() != null
                ? line.tradeId()
                : Objects.requireNonNullElse(line.book(), "all books") + (line.converted() ? ", converted" : "");
        return Stream.of(Stream.of(name, second), amounts.map(amount -> TextTable.number(amount, 2)), Stream.of(last))
                .flatMap(cells -> cells)
                .toArray(String[]::new);
    }

    private static String notes(Pnl line) {
        if (line.reason() != null) {
            return "PENDING: " + line.reason();
        }
        return Stream.of(
                        line.pending() == 0 ? "" : line.pending() + " PENDING, not in the total",
                        line.withoutPremium() == 0
                                ? ""
                                : line.tradeId() != null ? "no premium" : line.withoutPremium() + " with no premium")
                .filter(note -> !note.isEmpty())
                .collect(Collectors.joining("; "));
    }
}
