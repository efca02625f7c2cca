package dev.pawl.cli.stream;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.Durations;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Setting;
import dev.pawl.cli.support.ConnectionOptions;
import dev.pawl.cli.support.EventInputs;
import dev.pawl.cli.support.InputErrorReporter;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.SymbolFile;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code pawl publish}: sends event files to the input topics. */
@Command(name = "publish", description = "Send event files to Kafka, merged by time.")
final class PublishCommand extends PawlCommand {
    @Mixin
    private final EventInputs inputs = new EventInputs();

    @Option(
            names = "--quotes",
            paramLabel = "SYMBOL=FILE.csv",
            description = "An option chain to send to the quotes topic, for the calibrator to fit.")
    private List<String> quotes = List.of();

    @Mixin
    private final ConnectionOptions connection = new ConnectionOptions();

    @Override
    public Integer call() throws IOException {
        InputErrorReporter reporter = new InputErrorReporter(err());
        Config config = connection.config();
        Duration margin = config.get(Setting.FUTURE_MARGIN);
        long sent = 0;
        long ahead = 0;
        List<OptionChain> chains = new ArrayList<>();
        for (String given : quotes) {
            chains.addAll(inputs.readChains(SymbolFile.parse("--quotes", given), reporter));
        }
        try (EventInputs.Journal journal = inputs.isEmpty() && !chains.isEmpty()
                        ? new EventInputs.Journal(Collections.emptyIterator(), false, List.of())
                        : inputs.open(reporter);
                Bus bus = Bus.connect(config);
                Publisher publisher = new Publisher(bus)) {
            while (journal.entries().hasNext()) {
                Entry entry = journal.entries().next();
                publisher.publish(entry.event());
                sent++;
                ahead += entry.time().isAfter(Instant.now().plus(margin)) ? 1 : 0;
            }
            for (OptionChain chain : chains) {
                TradingCalendar calendar = chain.listing().calendar();
                chain.quotes()
                        .forEach(
                                quote -> publisher.publish(quote.at(quote.time().on(calendar), calendar)));
            }
        }
        reporter.note("published " + sent + (sent == 1 ? " event" : " events")
                + (chains.isEmpty()
                        ? ""
                        : " and "
                                + chains.stream()
                                        .mapToInt(chain -> chain.quotes().size())
                                        .sum() + " option quotes"));
        if (ahead > 0) {
            reporter.note(ahead + " of them lie more than " + Durations.format(margin)
                    + " ahead of the wall clock; the sequencer rejects those unless its future.margin is wider");
        }
        return reporter.finish();
    }
}
