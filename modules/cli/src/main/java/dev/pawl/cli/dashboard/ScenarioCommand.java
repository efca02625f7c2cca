package dev.pawl.cli.dashboard;

import dev.pawl.analytics.scenario.Closes;
import dev.pawl.analytics.scenario.HistoricalVar;
import dev.pawl.analytics.scenario.Ladder;
import dev.pawl.analytics.scenario.Revaluation;
import dev.pawl.analytics.scenario.Shock;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.core.Shard;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl scenario}: revalues trades under a spot and vol ladder, named shocks or historical moves. */
@Command(
        name = "scenario",
        description = {
            "Price every trade again under shocks: a ladder of spot and vol, named shocks, or historical value at risk.",
            "With none of them chosen, it prints the ladder and the standard shocks."
        })
final class ScenarioCommand extends PawlCommand {
    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Option(names = "--book", paramLabel = "NAME", description = "Only this book's trades.")
    private @Nullable String book;

    @Option(names = "--ladder", description = "The ladder of spot and vol.")
    private boolean ladder;

    @Option(
            names = "--spot-moves",
            paramLabel = "LIST",
            description = "The ladder's moves of spot, such as -10%%,0,10%%.")
    private @Nullable String spots;

    @Option(
            names = "--vol-moves",
            paramLabel = "LIST",
            description = "The ladder's moves of vol; 5%% adds five points.")
    private @Nullable String vols;

    @Option(
            names = "--symbol",
            paramLabel = "SYMBOL",
            description = "The ladder moves only this. Default: all together.")
    private @Nullable String symbol;

    @Option(
            names = "--shock",
            paramLabel = "NAME:MOVES",
            description =
                    "A named shock, such as crash:spot=-20%%,vol=+15%%,rate=-1%%,ACME.spot=-35%%. It may also move dividend, skew, correlation, fx and days. Repeatable.")
    private List<String> shocks = new ArrayList<>();

    @Mixin
    private BaseOption base = new BaseOption();

    @Mixin
    private VarOptions risk = new VarOptions();

    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    private OutputFormat format = OutputFormat.TABLE;

    @Override
    public Integer call() throws IOException {
        boolean laddered = ladder || spots != null || vols != null || symbol != null;
        boolean unchosen = !laddered && shocks.isEmpty() && !risk.isWanted();
        Ladder grid = Ladder.parse(spots, vols);
        List<Shock> named =
                unchosen ? Shock.STANDARD : shocks.stream().map(Shock::parse).toList();
        HistoricalVar method = risk.method();

        InputErrorReporter reporter = new InputErrorReporter(err());
        Shard shard = snapshot.load(reporter);
        Revaluation trades = new Revaluation()
                .onThreads(Runtime.getRuntime().availableProcessors())
                .convertedTo(base.currency())
                .addTrades(shard, trade -> book == null || trade.book().equals(book));
        if (trades.isEmpty()) {
            reporter.finish();
            throw wrongCall("there is no live or pending trade" + (book == null ? "" : " in the book " + book));
        }
        // Value at risk goes first, as a history that is too short should be known before the long work.
        HistoricalVar.Report report = risk.isWanted() ? method.run(trades, Closes.keptIn(shard.facts())) : null;
        ScenarioPrinter printer = new ScenarioPrinter(format, out());
        printer.title(shard.clock());
        if (laddered || unchosen) {
            printer.ladder(grid, symbol, grid.run(trades, symbol));
        }
        if (!named.isEmpty()) {
            printer.shocks(named, trades.under(named));
        }
        if (report != null) {
            printer.risk(report);
            report.withoutHistory()
                    .forEach(each ->
                            reporter.note(each + " has too few closes: value at risk leaves out the trades on it"));
        }
        printer.finish(rawOut());
        return reporter.finish();
    }
}
