package dev.pawl.cli.risk;

import dev.pawl.analytics.risk.Diaries;
import dev.pawl.analytics.risk.DiaryLine;
import dev.pawl.analytics.scenario.ProductSummary;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultPrinter;
import dev.pawl.cli.support.ResultTables;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.cli.support.TextTable;
import dev.pawl.core.Shard;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.Check;
import dev.pawl.domain.product.Product;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl diary}: the dates and the known cash that lie ahead. */
@Command(name = "diary", description = "Coming fixings, observations, decisions, expiries and known cash.")
final class DiaryCommand extends PawlCommand {
    private static final int MAX_DAYS = 36_500;

    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Option(names = "--days", paramLabel = "N", description = "How far to look ahead. Default: 30.")
    private int days = 30;

    @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
    private @Nullable String book;

    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    private OutputFormat format = OutputFormat.TABLE;

    @Override
    public Integer call() throws IOException {
        Check.that(days >= 1 && days <= MAX_DAYS, "--days", "must be from 1 to " + MAX_DAYS);
        InputErrorReporter reporter = new InputErrorReporter(err());
        Shard shard = snapshot.load(reporter);
        List<TradeOutlook> trades = shard.outlooks().stream()
                .filter(trade -> book == null || book.equals(trade.facts().book()))
                .toList();
        Check.that(book == null || !trades.isEmpty(), "--book", "there is no trade in the book " + book);
        Map<String, String> products = new HashMap<>();
        for (TradeOutlook trade : trades) {
            Product product = trade.facts().product();
            products.put(
                    trade.facts().tradeId(),
                    String.join(" ", product.underlyings()) + " " + ProductSummary.named(product));
            if (!trade.hasEnded() && trade.claim() == null) {
                reporter.note("trade " + trade.facts().tradeId()
                        + " is pending, so its dates are not known; 'pawl price' says why");
            }
        }
        Instant until = shard.clock().plus(Duration.ofDays(days));
        List<DiaryLine> lines = DiaryLine.of(
                trades.stream().map(trade -> Diaries.of(trade, shard.sequence(), until, Integer.MAX_VALUE)),
                id -> products.getOrDefault(id, ""));
        if (format == OutputFormat.TABLE) {
            TextTable table = new TextTable("time", "what", "trade", "book", ">amount", "", "product");
            lines.forEach(line -> table.row(
                    line.time().toString(),
                    ResultTables.word(line.kind()),
                    line.tradeId(),
                    line.book(),
                    TextTable.number(line.amount(), 2),
                    line.amount() == null ? "" : line.currency(),
                    line.product()));
            table.print(out());
        } else {
            try (ResultPrinter printer = ResultPrinter.of(format, DiaryLine.class, rawOut())) {
                lines.forEach(printer::print);
            }
        }
        return reporter.finish();
    }
}
