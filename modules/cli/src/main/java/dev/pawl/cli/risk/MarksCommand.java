package dev.pawl.cli.risk;

import dev.pawl.analytics.risk.RiskMonitor;
import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultPrinter;
import dev.pawl.cli.support.ResultTables;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.cli.support.TextTable;
import dev.pawl.domain.result.ClosingMark;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl marks}: each book's or trade's value at the official closes, as last restated. */
@Command(
        name = "marks",
        description = "End-of-day marks at official closes, with every correction of a fixing applied.")
final class MarksCommand extends PawlCommand {
    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Mixin
    private ReportOptions rows = new ReportOptions();

    @Option(
            names = "--date",
            paramLabel = "DATE",
            description = "Only this day's marks. Later corrections still count.")
    private @Nullable LocalDate only;

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        Map<String, ClosingMark> marks = new LinkedHashMap<>();
        RiskOptions usual = RiskOptions.DEFAULT;
        RiskMonitor monitor = RiskMonitor.create(
                snapshot.shardOptions(),
                reporter,
                new RiskOptions(usual.interval(), usual.staleAfter(), null, Integer.MAX_VALUE),
                new RiskMonitor.Listener() {
                    @Override
                    public void mark(ClosingMark mark) {
                        if (rows.covers(mark.book()) && rows.isByTrade() == (mark.tradeId() != null)) {
                            marks.put(mark.key(), mark);
                        }
                    }

                    @Override
                    public boolean wantsMarks(LocalDate date) {
                        return only == null || only.equals(date);
                    }

                    @Override
                    public boolean wantsAlerts() {
                        return false;
                    }
                });
        snapshot.feed(reporter, monitor.shard(), monitor::apply);
        rows.requireBookIn(monitor.shard());
        if (marks.isEmpty()) {
            reporter.note("No book has closed" + (only == null ? "" : " on " + only) + " by "
                    + monitor.shard().clock() + ". To reach a close, give its date as --at.");
        }
        if (rows.format == OutputFormat.TABLE) {
            table(marks.values()).print(out());
        } else {
            try (ResultPrinter printer = ResultPrinter.of(rows.format, ClosingMark.class, rawOut())) {
                marks.values().forEach(printer::print);
            }
        }
        return reporter.finish();
    }

    private static TextTable table(Collection<ClosingMark> marks) {
        TextTable table =
                new TextTable("date", "book", "trade", ">quantity", ">price", ">value", ">paid", "ccy", "notes");
        for (ClosingMark mark : marks) {
            table.row(
                    mark.date().toString(),
                    mark.book(),
                    Objects.toString(mark.tradeId(), ""),
                    mark.quantity() == null ? "" : ResultTables.plain(mark.quantity()),
                    TextTable.number(mark.price(), 4),
                    TextTable.number(mark.value(), 2),
                    TextTable.number(mark.paid(), 2),
                    mark.currency(),
                    mark.reason() != null
                            ? "PENDING: " + mark.reason()
                            : mark.pending() > 0
                                    ? mark.pending() + " PENDING, not in the total"
                                    : mark.restated() ? "restated" : "");
        }
        return table;
    }
}
