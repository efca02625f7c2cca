package dev.pawl.cli.support;

import dev.pawl.codec.EventFile;
import dev.pawl.codec.file.Report;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Merge;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.time.Moment;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a command's event, price and vol files. Opens them as one merged journal. */
public final class EventInputs {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..*",
            description =
                    "Events as JSON, Avro or CSV, or a CSV blotter; - is standard input. Several files are merged by time.")
    private List<Path> files = List.of();

    @Option(
            names = "--ticks",
            paramLabel = "SYMBOL=FILE.csv",
            description = "A table of a symbol's prices, as downloaded.")
    private List<String> ticks = List.of();

    @Option(
            names = "--vols",
            paramLabel = "SYMBOL=FILE.csv",
            description = "A table of a symbol's implied vols, in percent or decimals.")
    private List<String> vols = List.of();

    @Option(
            names = "--model",
            paramLabel = "NAME",
            converter = ModelConverter.class,
            description = "A model for every trade: black-scholes, local-vol, heston or slv.")
    private @Nullable ModelName model;

    @Mixin
    private ChainInputs chains = new ChainInputs();

    @Mixin
    private FileFlags flags = new FileFlags();

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    /**
     * Entries in order, and what they are read from.
     *
     * @param live whether they come from a live run, with its sequence numbers
     */
    public record Journal(Iterator<Entry> entries, boolean live, List<? extends Closeable> sources)
            implements Closeable {
        @Override
        public void close() throws IOException {
            for (Closeable source : sources) {
                source.close();
            }
        }
    }

    /** {@code options} with the model that {@code --model} names, if any. */
    public ShardOptions withModel(ShardOptions options) {
        return options.withModel(model);
    }

    /** As {@code --booked} does. */
    public void bookTradesAt(Moment time) {
        flags.trades.booked = time;
    }

    /** Whether no file was given. */
    public boolean isEmpty() {
        return files.isEmpty()
                && ticks.isEmpty()
                && vols.isEmpty()
                && chains.files().isEmpty();
    }

    public Journal open(InputErrorReporter reporter) throws IOException {
        return merged(sources(reporter), reporter);
    }

    /** Event files come first, so that an underlying is described before its ticks of the same time. */
    List<EventFile> sources(InputErrorReporter reporter) throws IOException {
        Check.that(!isEmpty(), "", "needs a FILE of events; - is standard input");
        List<SymbolFile> prices =
                ticks.stream().map(given -> SymbolFile.parse("--ticks", given)).toList();
        List<SymbolFile> volatilities =
                vols.stream().map(given -> SymbolFile.parse("--vols", given)).toList();
        List<Path> paths = Stream.concat(
                        files.stream(),
                        Stream.of(prices, volatilities, chains.files())
                                .flatMap(List::stream)
                                .map(SymbolFile::file))
                .toList();
        Check.that(Collections.frequency(paths, Path.of("-")) <= 1, "-", "standard input can be read only once");
        flags.check(paths);
        Report report = new Report(reporter, reporter::note);
        UnderlyingLookup described = new UnderlyingLookup(files, flags);
        List<EventFile> sources = new ArrayList<>();
        try {
            for (Path file : files) {
                sources.add(EventFile.open(file, flags.of(file, vols.isEmpty(), described), report));
            }
            for (SymbolFile series : prices) {
                sources.add(EventFile.ticks(
                        series.symbol(), series.file(), flags.of(series.file(), false, described), report));
            }
            for (SymbolFile series : volatilities) {
                sources.add(EventFile.vols(
                        series.symbol(), series.file(), flags.of(series.file(), true, described), report));
            }
            if (!chains.files().isEmpty()) {
                sources.add(EventFile.of(chains.events(valuedAt(), model, flags, described, report)));
            }
            return sources;
        } catch (IOException | InvalidInputException e) {
            for (EventFile source : sources) {
                source.close();
            }
            throw e;
        }
    }

    /** An exported journal that stands alone keeps its order and numbers. */
    static Journal merged(List<EventFile> sources, InputErrorReporter reporter) {
        Optional<Iterator<Entry>> exported =
                sources.stream().flatMap(source -> source.journal().stream()).findFirst();
        if (exported.isPresent() && sources.size() == 1) {
            return new Journal(warnIfStartMissing(exported.get(), reporter), true, sources);
        }
        if (exported.isPresent()) {
            reporter.note("An exported journal is merged with other files, so its entries are numbered afresh.");
        }
        return new Journal(new SimilarSymbolWarner(new Merge(sources, new Intake()), reporter::note), false, sources);
    }

    private static Iterator<Entry> warnIfStartMissing(Iterator<Entry> entries, InputErrorReporter reporter) {
        return new Iterator<>() {
            private boolean begun;

            @Override
            public boolean hasNext() {
                return entries.hasNext();
            }

            @Override
            public Entry next() {
                Entry entry = entries.next();
                if (!begun && entry.sequence() > 1) {
                    reporter.note("The export starts at entry " + entry.sequence()
                            + "; the trades and market data of earlier ones are missing.");
                }
                begun = true;
                return entry;
            }
        };
    }

    /** The command's {@code --at}, if it has that option and it was given. */
    private @Nullable Moment valuedAt() {
        CommandLine.Model.OptionSpec option = command == null ? null : command.findOption("--at");
        return option != null && option.<Object>getValue() instanceof Moment at ? at : null;
    }

    /** The chains in a file of quotes that is not among the inputs, read with the same flags. */
    public List<OptionChain> readChains(SymbolFile quotes, InputErrorReporter reporter) throws IOException {
        return chains.read(
                quotes,
                null,
                flags.of(quotes.file(), false, new UnderlyingLookup(files, flags)),
                new Report(reporter, reporter::note));
    }
}
