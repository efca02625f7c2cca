package dev.pawl.cli;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.Replay;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "replay",
        description = "Print what the engine would publish over time for event files, with no broker.")
final class ReplayCommand extends PawlCommand {
    enum Output {
        VALUATIONS,
        LIFECYCLE,
        BOOKS
    }

    @Mixin
    private EventInputs inputs = new EventInputs();

    @Option(
            names = "--every",
            paramLabel = "tick|1m|1d",
            description = "How often, in event time, to reprice and print what has moved. Default: tick.")
    private Cadence every = Cadence.EVERY_TICK;

    @Option(
            names = "--emit",
            split = ",",
            paramLabel = "valuations,lifecycle,books",
            description = "What to print. Default: valuations.")
    private Set<Output> emit = EnumSet.of(Output.VALUATIONS);

    @Option(names = "--format", paramLabel = "json|csv|table", description = "Default: json.")
    private Format format = Format.JSON;

    @Option(names = "--engine", paramLabel = "NAME", description = "An engine for every trade. See 'pawl engines'.")
    private @Nullable String engine;

    @Override
    public Integer call() throws IOException {
        if (format == Format.CSV && emit.size() > 1) {
            throw wrongCall("a CSV file has one set of columns, so --emit must name one output");
        }
        try (Printer printer = Printer.of(format, rawOut())) {
            Complaints complaints =
                    emit.contains(Output.LIFECYCLE) ? new Complaints(err(), printer::print) : new Complaints(err());
            Shard shard = Shard.create(ShardOptions.OFFLINE.withEngine(engine), complaints);
            try (EventInputs.Journal journal = inputs.open(complaints)) {
                Replay.run(journal.entries(), shard, every, () -> look(shard, printer));
            }
            return complaints.finish();
        }
    }

    private void look(Shard shard, Printer printer) {
        if (emit.contains(Output.VALUATIONS)) {
            shard.drainValuations(Integer.MAX_VALUE).forEach(printer::print);
        }
        if (emit.contains(Output.BOOKS)) {
            shard.drainBooks().forEach(printer::print);
        }
    }
}
