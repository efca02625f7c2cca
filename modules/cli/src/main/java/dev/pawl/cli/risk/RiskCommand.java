package dev.pawl.cli.risk;

import dev.pawl.analytics.risk.BucketedRisks;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.OutputFormat;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ResultPrinter;
import dev.pawl.cli.support.SnapshotOptions;
import dev.pawl.core.Shard;
import dev.pawl.domain.result.BucketedRisk;
import java.io.IOException;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code pawl risk}: the sensitivity of each book or trade to each quote. */
@Command(
        name = "risk",
        description = "Vega by expiry and strike, rho by tenor, dividend, correlation and FX risk, and cross gamma.")
final class RiskCommand extends PawlCommand {
    /** One line of JSON or CSV. */
    public record Figure(
            String book,
            @Nullable String tradeId,
            BucketedRisk.Measure measure,
            String factor,
            @Nullable LocalDate date,
            @Nullable Double strike,
            double value,
            String currency) {}

    @Mixin
    private SnapshotOptions snapshot = new SnapshotOptions();

    @Mixin
    private ReportOptions rows = new ReportOptions();

    @Mixin
    private BaseOption base = new BaseOption();

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        String currency = base.currency();
        Shard shard = snapshot.load(reporter);
        rows.requireBookIn(shard);
        BucketedRisks.Report report =
                new BucketedRisks(shard, currency).run(rows.isByTrade(), trade -> rows.covers(trade.book()), () -> {});
        if (rows.format == OutputFormat.TABLE) {
            out().println("At " + shard.clock() + ". " + RiskTables.UNITS);
            report.risks().forEach(risk -> RiskTables.print(risk, shard, out()));
        } else {
            try (ResultPrinter printer = ResultPrinter.of(rows.format, Figure.class, rawOut())) {
                report.risks()
                        .forEach(risk -> risk.buckets()
                                .forEach(bucket -> printer.print(new Figure(
                                        risk.book(),
                                        risk.tradeId(),
                                        risk.measure(),
                                        risk.factor(),
                                        bucket.date(),
                                        bucket.strike(),
                                        bucket.value(),
                                        risk.currency()))));
            }
        }
        report.omissions().forEach(reporter::note);
        return reporter.finish();
    }
}
