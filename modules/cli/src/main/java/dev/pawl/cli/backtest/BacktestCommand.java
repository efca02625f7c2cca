package dev.pawl.cli.backtest;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.backtest.Backtest;
import dev.pawl.analytics.backtest.BacktestResult;
import dev.pawl.analytics.backtest.Run;
import dev.pawl.analytics.hedge.Hedge;
import dev.pawl.analytics.hedge.Hedges;
import dev.pawl.analytics.report.BacktestReport;
import dev.pawl.analytics.report.BacktestTables;
import dev.pawl.cli.support.EventInputs;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.JournalInputs;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.TextTable;
import dev.pawl.codec.Json;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.Check;
import dev.pawl.domain.journal.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl backtest}: compares hedges of a book over recorded or simulated markets. */
@Command(name = "backtest", description = "Show what a book would have made with one or more hedges.")
final class BacktestCommand extends PawlCommand {
    private static final int MAX_PATHS = 1_000_000;

    enum Holders {
        LOG,
        OPTIMAL
    }

    @Mixin
    private JournalInputs inputs = new JournalInputs();

    @Option(
            names = "--hedge",
            paramLabel = "H",
            required = true,
            description =
                    "none, delta, band, whalley-wilmott, delta-gamma, delta-vega, static, strip, or a class name; with settings as in band:width=0.1. Repeat it to compare hedges.")
    private List<String> hedges = List.of();

    @Option(names = "--every", paramLabel = "tick|1h|1d", description = "How often to rebalance. Default: 1d.")
    private Cadence every = Cadence.parse("1d");

    @Option(
            names = "--cost-bps",
            paramLabel = "N",
            description = "The cost of trading, in basis points of notional. Default: 0.")
    private double costBps;

    @Option(
            names = "--holders",
            paramLabel = "log|optimal",
            description = "Whose decisions count: the log's, or those at the model's boundaries. Default: log.")
    private Holders holders = Holders.LOG;

    @Option(names = "--engine", paramLabel = "NAME", description = "An engine for every trade of the book.")
    private @Nullable String engine;

    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    private OutputFormat format = OutputFormat.TABLE;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with charts.")
    private @Nullable Path report;

    @Option(
            names = "--paths",
            paramLabel = "N",
            description = "Go on from the last event along N simulated paths, to the book's last date.")
    private @Nullable Integer paths;

    @Mixin
    private DynamicsOptions simulation = new DynamicsOptions();

    @Override
    public Integer call() throws IOException {
        Check.notNegative(costBps, "--cost-bps");
        Check.that(
                paths == null || (paths >= 2 && paths <= MAX_PATHS), "--paths", "must lie between 2 and " + MAX_PATHS);

        Map<String, Supplier<Hedge>> chosen = new LinkedHashMap<>();
        hedges.forEach(name -> chosen.put(name, Hedges.named(name)));
        Backtest backtest = new Backtest(
                chosen,
                every,
                costBps / 1e4,
                holders == Holders.OPTIMAL,
                inputs.withModel(ShardOptions.OFFLINE.withEngine(engine)));
        InputErrorReporter reporter = new InputErrorReporter(err());
        Backtest.Simulated result;
        Run run = backtest.start(reporter);
        Consumer<Entry> earlier = entry -> {
            Check.that(paths == null, "--from", "does not apply with --paths, which hedges from the first booking");
            run.precede(entry);
        };
        try (EventInputs.Journal journal = inputs.open(reporter, earlier)) {
            if (paths == null) {
                journal.entries().forEachRemaining(run::apply);
                result = new Backtest.Simulated(run.finish(), List.of());
            } else {
                List<Entry> start = new ArrayList<>();
                journal.entries().forEachRemaining(start::add);
                result = backtest.simulate(
                        start, simulation.dynamics(), simulation.step(every), paths, simulation.seed, reporter);
            }
        }
        result.firstPath().warnings().forEach(reporter::note);
        if (format == OutputFormat.JSON) {
            out().println(Json.write(summary(result)));
        } else if (format == OutputFormat.CSV) {
            BacktestCsv.write(result, rawOut());
        } else {
            print(result);
        }
        if (report != null) {
            Files.writeString(report, BacktestReport.html(result.firstPath(), result.distributions()));
        }
        return reporter.finish();
    }

    /** {@code pnl} is the first hedge's: its total, or its mean over simulated paths. */
    private static Map<String, Object> summary(Backtest.Simulated result) {
        BacktestResult run = result.firstPath();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put(
                "pnl",
                result.distributions().isEmpty()
                        ? run.hedges().get(0).pnl()
                        : result.distributions().get(0).mean());
        json.put("currency", run.currency());
        json.put("from", run.from());
        json.put("to", run.to());
        json.put(
                result.distributions().isEmpty() ? "hedges" : "distributions",
                result.distributions().isEmpty() ? run.hedges() : result.distributions());
        return json;
    }

    private void print(Backtest.Simulated result) {
        BacktestResult run = result.firstPath();
        out().println("From " + run.from() + " to " + run.to() + ", in " + run.currency()
                + (paths == null ? "." : ", over " + paths + " simulated paths."));
        out().println();
        List<List<String>> rows =
                paths == null ? BacktestTables.attribution(run) : BacktestTables.distributions(result.distributions());
        List<String> headings = rows.get(0);
        TextTable table = new TextTable(IntStream.range(0, headings.size())
                .mapToObj(i -> (i == 0 ? "" : ">") + headings.get(i))
                .toArray(String[]::new));
        rows.stream().skip(1).forEach(row -> table.row(row.toArray(String[]::new)));
        table.print(out());
    }
}
