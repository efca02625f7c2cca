package dev.pawl.cli;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.Replay;
import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.analytics.risk.RiskMonitor;
import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.EventInputs;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.JournalInputs;
import dev.pawl.cli.support.JournalRange;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultPrinter;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.Valuation;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl replay}: runs a journal through one shard, and prints the results over time. */
@Command(
        name = "replay",
        description =
                "Print what the engine would publish over time for event files, or for a range of a journal. It writes to no topic.")
final class ReplayCommand extends PawlCommand {
    enum Output {
        VALUATIONS(Valuation.class),
        LIFECYCLE(LifecycleEvent.class),
        BOOKS(BookTotal.class),
        PNL(Pnl.class),
        MARKS(ClosingMark.class),
        ALERTS(Alert.class);

        final Class<? extends Record> kind;

        Output(Class<? extends Record> kind) {
            this.kind = kind;
        }
    }

    @Mixin
    private JournalInputs inputs = new JournalInputs();

    @Option(
            names = "--every",
            paramLabel = "tick|1m|1d",
            description = "How often, in event time, to reprice and print what has moved. Default: tick.")
    private Cadence every = Cadence.EVERY_TICK;

    @Option(
            names = "--emit",
            split = ",",
            paramLabel = "valuations,lifecycle,books,pnl,marks,alerts",
            description = "What to print. Default: valuations.")
    private Set<Output> emit = EnumSet.of(Output.VALUATIONS);

    @Option(names = "--format", paramLabel = "json|csv|table", description = "Default: json.")
    private OutputFormat format = OutputFormat.JSON;

    @Option(names = "--engine", paramLabel = "NAME", description = "An engine for every trade. See 'pawl engines'.")
    private @Nullable String engine;

    @Option(
            names = "--refresh",
            paramLabel = "1m",
            description = "How often time alone reprices a trade; give a live run's own to match it. Default: 1m.")
    private Cadence refresh = new Cadence(ShardOptions.OFFLINE.refresh());

    @Option(
            names = "--work-limit",
            paramLabel = "STEPS",
            description =
                    "A trade whose valuation would take more steps is pending; give a live run's own to match it. Default: 2e9.")
    private double workLimit = (double) ShardOptions.LIVE.workLimit();

    @Option(
            names = "--by-underlying",
            description = "In CSV, a row for each underlying, so that every Greek is one number.")
    private boolean isByUnderlying;

    @Mixin
    private BaseOption base = new BaseOption();

    @Option(
            names = "--check-every",
            paramLabel = "10s",
            description =
                    "The event time between checks for alerts; give a live run's alert.interval, if it has one, to match it.")
    private @Nullable Cadence checks;

    @Option(
            names = "--stale-after",
            paramLabel = "1h",
            description = "How long a symbol may be silent before an alert. Default: 1h.")
    private Cadence staleAfter = new Cadence(RiskOptions.DEFAULT.staleAfter());

    /** Absent until the range begins. */
    private @Nullable ResultPrinter printer;

    @Override
    public Integer call() throws IOException {
        if (format == OutputFormat.CSV && emit.size() > 1) {
            throw wrongCall("a CSV file has one set of columns, so --emit must name one output");
        }
        if (isByUnderlying && format != OutputFormat.CSV) {
            throw wrongCall("--by-underlying needs --format csv");
        }
        JournalRange.Span span = inputs.span();
        RiskOptions risk = new RiskOptions(
                checks == null ? null : checks.period(),
                staleAfter.period(),
                base.currency(),
                RiskOptions.DEFAULT.keptDays());
        InputErrorReporter reporter = new InputErrorReporter(err(), event -> print(Output.LIFECYCLE, event));
        try (EventInputs.Journal journal = inputs.whole(reporter, false)) {
            ShardOptions options = inputs.withModel(journal.live() ? ShardOptions.LIVE : ShardOptions.OFFLINE)
                    .withRefresh(refresh.period())
                    .withEngine(engine)
                    .withWorkLimit((long) workLimit);
            RiskMonitor monitor = Collections.disjoint(emit, EnumSet.of(Output.PNL, Output.MARKS, Output.ALERTS))
                    ? null
                    : RiskMonitor.create(options, reporter, risk, new RiskOutputs());
            Shard shard = monitor == null ? Shard.create(options, reporter) : monitor.shard();
            Consumer<Entry> sink = monitor == null ? shard::apply : monitor::apply;
            // Entries before the range are applied without output, so that results match a replay of the whole.
            Iterator<Entry> entries = span.cut(journal.entries(), sink);
            try (ResultPrinter opened = format == OutputFormat.CSV
                    ? ResultPrinter.csv(emit.iterator().next().kind, isByUnderlying, rawOut())
                    : ResultPrinter.of(format, rawOut())) {
                printer = opened;
                Replay.run(entries, shard, sink, every, () -> printResults(shard, monitor, opened));
            }
        }
        return reporter.finish();
    }

    private void print(Output output, Record result) {
        if (printer != null && emit.contains(output)) {
            printer.print(result);
        }
    }

    private void printResults(Shard shard, @Nullable RiskMonitor monitor, ResultPrinter to) {
        if (emit.contains(Output.VALUATIONS)) {
            shard.drainValuations(Integer.MAX_VALUE).forEach(to::print);
        }
        if (emit.contains(Output.BOOKS)) {
            shard.drainBooks().forEach(to::print);
        }
        if (monitor != null && emit.contains(Output.PNL)) {
            PnlReport report = monitor.pnl();
            report.trades().forEach(to::print);
            report.totals().forEach(to::print);
        }
    }

    private final class RiskOutputs implements RiskMonitor.Listener {
        @Override
        public void alert(Alert alert) {
            print(Output.ALERTS, alert);
        }

        @Override
        public void mark(ClosingMark mark) {
            print(Output.MARKS, mark);
        }
    }
}
