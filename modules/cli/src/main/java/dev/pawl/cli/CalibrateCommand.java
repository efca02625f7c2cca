package dev.pawl.cli;

import dev.pawl.analytics.report.CalibrationReport;
import dev.pawl.analytics.report.CalibrationTables;
import dev.pawl.cli.support.CalibrationInputs;
import dev.pawl.cli.support.HestonReport;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.ModelConverter;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.TextTable;
import dev.pawl.codec.JsonLines;
import dev.pawl.domain.Check;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.calibration.ChainFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl calibrate}: turns an option chain into market events. */
@Command(
        name = "calibrate",
        description = "Turn an option chain into events: a spot, curves and a vol surface without arbitrage.")
final class CalibrateCommand extends PawlCommand {
    @Mixin
    private CalibrationInputs inputs = new CalibrationInputs();

    @Option(
            names = "--model",
            paramLabel = "NAME",
            converter = ModelConverter.class,
            description = "Add an event that chooses this model: black-scholes, local-vol, heston or slv.")
    private @Nullable ModelName model;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Draw the smiles, forwards, density and local vol.")
    private @Nullable Path report;

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        ChainFit fit = inputs.fit(model, reporter);
        if (report != null) {
            Check.that(!Files.isDirectory(report), "--report", report + " is a folder, not a file");
            Files.writeString(report, CalibrationReport.html(fit));
        }
        try (JsonLines lines = new JsonLines(rawOut())) {
            fit.events().forEach(lines::write);
            if (model != null) {
                lines.write(ModelChoice.of(fit.time(), fit.listing().symbol(), model));
            }
        }
        print(CalibrationTables.expiries(fit));
        print(CalibrationTables.dropped(fit));
        fit.notes().forEach(note -> reporter.note("Note: " + note + "."));
        reporter.note(fit.summary() + ".");
        if (model == ModelName.HESTON || model == ModelName.SLV) {
            reporter.note(
                    HestonReport.of(fit.events(), fit.time(), fit.listing().symbol()));
        }
        return reporter.finish();
    }

    private void print(List<List<String>> rows) {
        if (rows.size() > 1) {
            List<String> headings = rows.get(0);
            TextTable table = new TextTable(IntStream.range(0, headings.size())
                    .mapToObj(i -> (i == 0 ? "" : ">") + headings.get(i))
                    .toArray(String[]::new));
            rows.stream().skip(1).forEach(row -> table.row(row.toArray(String[]::new)));
            table.print(err());
            err().println();
        }
    }
}
