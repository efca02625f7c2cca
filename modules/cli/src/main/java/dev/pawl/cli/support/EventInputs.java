package dev.pawl.cli.support;

import dev.pawl.codec.EventFile;
import dev.pawl.codec.file.Report;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Merge;
import dev.pawl.domain.market.ModelName;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
    private FileFlags flags = new FileFlags();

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

    private record Series(String symbol, Path file) {}

    /** {@code options} with the model that {@code --model} names, if any. */
    public ShardOptions withModel(ShardOptions options) {
        return options.withModel(model);
    }

    /** Whether no file was given. */
    public boolean isEmpty() {
        return files.isEmpty() && ticks.isEmpty() && vols.isEmpty();
    }

    public Journal open(InputErrorReporter reporter) throws IOException {
        return merged(sources(reporter), reporter);
    }

    /** Event files come first, so that an underlying is described before its ticks of the same time. */
    List<EventFile> sources(InputErrorReporter reporter) throws IOException {
        Check.that(!isEmpty(), "", "needs a FILE of events; - is standard input");
        List<Series> prices =
                ticks.stream().map(given -> series("--ticks", given)).toList();
        List<Series> volatilities =
                vols.stream().map(given -> series("--vols", given)).toList();
        List<Path> paths = Stream.concat(
                        files.stream(),
                        Stream.concat(prices.stream(), volatilities.stream()).map(Series::file))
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
            for (Series series : prices) {
                sources.add(
                        EventFile.ticks(series.symbol, series.file, flags.of(series.file, false, described), report));
            }
            for (Series series : volatilities) {
                sources.add(EventFile.vols(series.symbol, series.file, flags.of(series.file, true, described), report));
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

    /** A symbol may hold an equals sign, as Yahoo's ES=F does, so the file is the longest ending that exists. */
    private static Series series(String flag, String given) {
        int equals = given.indexOf('=');
        while (equals != given.lastIndexOf('=') && !Files.exists(Path.of(given.substring(equals + 1)))) {
            equals = given.indexOf('=', equals + 1);
        }
        Check.that(
                equals > 0 && equals < given.length() - 1,
                flag,
                "must be SYMBOL=FILE, such as SPX=spx.csv, but is \"" + given + '"');
        String symbol = Normalizer.normalize(given.substring(0, equals).strip(), Normalizer.Form.NFC);
        Check.name(symbol, flag);
        String file = given.substring(equals + 1);
        // A shell expands a tilde only at the start of a word.
        return new Series(
                symbol,
                file.startsWith("~/") ? Path.of(System.getProperty("user.home"), file.substring(2)) : Path.of(file));
    }
}
