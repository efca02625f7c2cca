package dev.pawl.cli;

import dev.pawl.core.Shard;
import dev.pawl.domain.result.Valuation;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "price", description = "Value every trade in event files, with no broker.")
final class PriceCommand extends PawlCommand {
    @Mixin
    private Snapshot snapshot = new Snapshot();

    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    private Format format = Format.TABLE;

    @Override
    public Integer call() throws IOException {
        Complaints complaints = new Complaints(err());
        Shard shard = snapshot.load(complaints);
        List<Valuation> valuations = shard.valuations();
        if (format != Format.TABLE) {
            try (Printer printer = Printer.of(format, rawOut())) {
                valuations.forEach(printer::print);
            }
        } else if (valuations.isEmpty()) {
            complaints.note("No trade has been booked by then.");
        } else {
            out().println("At " + shard.clock() + ". Price, paid and Greeks are per unit. " + DeskView.UNITS);
            out().println();
            DeskView.valuations(valuations).print(out());
            out().println();
            DeskView.books(shard.books()).print(out());
        }
        return complaints.finish();
    }
}
