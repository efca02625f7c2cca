package dev.pawl.cli;

import dev.pawl.analytics.Comparison;
import dev.pawl.analytics.ModelComparison;
import dev.pawl.cli.support.HestonReport;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.ModelConverter;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultTables;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.cli.support.TextTable;
import dev.pawl.core.Shard;
import dev.pawl.core.TradeView;
import dev.pawl.domain.Check;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.UnpriceableException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl compare}: prices one trade with every engine that can, and shows their errors; or under each model. */
@Command(
        name = "compare",
        description = "Price one trade with every engine that can, against the best of them, or under each model.")
final class CompareCommand extends PawlCommand {
    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Option(names = "--trade", paramLabel = "ID", required = true, description = "The trade to price.")
    private String tradeId = "";

    @Option(names = "--converge", description = "Also show each engine's error against the size of its grid.")
    private boolean converge;

    @Option(
            names = "--models",
            paramLabel = "NAME",
            arity = "0..1",
            split = ",",
            converter = ModelConverter.class,
            description = "Compare models and not engines: those listed, or all four.")
    private @Nullable List<ModelName> models;

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        Check.that(models == null || !converge, "--converge", "compares engines, so it cannot go with --models");
        Shard shard = snapshot.load(reporter);
        TradeView trade = SnapshotOptions.liveTrade(shard, tradeId);
        if (models != null) {
            out().println(TextTable.printable(tradeId + ", " + trade.product().kind() + ", at "
                    + trade.market().now() + ". " + ResultTables.UNITS));
            out().println();
            modelTable(ModelComparison.of(shard, trade, models.isEmpty() ? List.of(ModelName.values()) : models))
                    .print(out());
            for (String symbol : trade.product().underlyings()) {
                Asset asset =
                        shard.market(List.of(symbol), ModelName.HESTON).assets().get(symbol);
                if (asset != null
                        && asset.dynamics().isFittedAgain()
                        && (models.isEmpty() || models.contains(ModelName.HESTON) || models.contains(ModelName.SLV))) {
                    out().println();
                    out().println(TextTable.printable(HestonReport.of(trade.market(), symbol)));
                }
            }
            return reporter.finish();
        }
        Comparison comparison = new Comparison(Objects.requireNonNull(trade.claim()), trade.market());
        List<Comparison.Trial> trials = comparison.defaults();
        List<List<Comparison.Trial>> ladders = converge ? comparison.refinements() : List.of();
        Result.Priced best = Comparison.best(
                        Stream.concat(trials.stream(), ladders.stream().flatMap(List::stream)))
                .orElseThrow(() -> new UnpriceableException("no engine can price " + tradeId + ": "
                        + trade.valuation().reason()));
        out().println(TextTable.printable(tradeId + ", " + trade.product().kind() + ", at "
                + trade.market().now() + ". Errors are against " + best.engine()
                + ", whose own estimate is the smallest."));
        Stream.concat(Stream.of(trials), ladders.stream()).forEach(group -> {
            out().println();
            table(group, best).print(out());
        });
        return reporter.finish();
    }

    private static TextTable table(List<Comparison.Trial> trials, Result.Priced best) {
        TextTable table = new TextTable("engine", ">price", ">error", ">own estimate", ">time (ms)", "");
        for (Comparison.Trial trial : trials) {
            if (trial.result() instanceof Result.Priced priced) {
                Estimate estimate = priced.estimate();
                table.row(
                        trial.engine(),
                        TextTable.number(estimate.price(), 8),
                        size(estimate.price() - best.estimate().price()),
                        size(estimate.error()),
                        TextTable.number(trial.time().toNanos() / 1e6, 3),
                        "");
            } else if (trial.result() instanceof Result.Unpriced refused) {
                table.row(trial.engine(), "", "", "", "", refused.reason().replace(trial.engine() + ": ", "refuses: "));
            }
        }
        return table;
    }

    private static TextTable modelTable(List<ModelComparison> rows) {
        TextTable table = new TextTable(
                "model", "engine", ">price", ">own estimate", "on", ">delta", ">gamma", ">vega", ">theta", ">rho", "");
        for (ModelComparison row : rows) {
            if (row.result() instanceof Result.Priced priced) {
                Estimate estimate = priced.estimate();
                ResultTables.addRows(
                        table,
                        List.of(
                                row.model().text(),
                                priced.engine(),
                                TextTable.number(estimate.price(), 6),
                                size(estimate.error())),
                        ResultTables.greeks(estimate.greeks(), 4),
                        "");
            } else if (row.result() instanceof Result.Unpriced refused) {
                ResultTables.addRows(
                        table, List.of(row.model().text(), "", "", ""), ResultTables.greeks(null, 4), refused.reason());
            }
        }
        return table;
    }

    private static String size(double error) {
        return error == 0 ? "0" : String.format(Locale.ROOT, "%.1e", error);
    }
}
