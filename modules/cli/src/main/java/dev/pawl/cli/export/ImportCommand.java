package dev.pawl.cli.export;

import dev.pawl.cli.support.EventInputs;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.codec.JsonLines;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl import}: prints the trades of other systems' files as events. */
@Command(
        name = "import",
        description = {
            "Print ORE or FpML trades, or a broker's export, as book events.",
            "Market events among the files are not printed; they give currencies and calendars."
        })
final class ImportCommand extends PawlCommand {
    @Mixin
    private EventInputs inputs = new EventInputs();

    @Option(
            names = "--at",
            paramLabel = "MOMENT",
            description = "The time of every event. Default: each trade's own date.")
    private @Nullable Moment at;

    @Override
    public Integer call() throws IOException {

        if (at != null) {
            inputs.bookTradesAt(at);
        }
        InputErrorReporter reporter = new InputErrorReporter(err());
        Set<String> booked = new HashSet<>();
        try (EventInputs.Journal journal = inputs.open(reporter);
                JsonLines lines = new JsonLines(rawOut())) {
            while (journal.entries().hasNext()) {
                Entry entry = journal.entries().next();
                if (entry.event() instanceof TradeEvent event) {
                    if (event instanceof TradeEvent.Book && !booked.add(event.tradeId())) {
                        reporter.noted(
                                entry, "repeats the trade id " + event.tradeId() + ", which can be booked only once");
                    }
                    lines.write(at == null ? event : event.at(at));
                }
            }
        }
        return reporter.finish();
    }
}
