package dev.pawl.cli.support;

import dev.pawl.codec.EventFile;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.file.ChainFile;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.Check;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.calibration.ChainCalibrator;
import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.calibration.GivenMarket;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of {@code pawl calibrate} that name a chain and what is known beside it. */
public final class CalibrationInputs {
    @Parameters(
            index = "0",
            paramLabel = "CHAIN.csv",
            description =
                    "Option quotes as saved from CBOE, Yahoo, Deribit or Eurex, or any table with expiry, strike, right, bid and ask; - is standard input.")
    private Path chainFile = Path.of("-");

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "FILE",
            description = "Events whose underlying, rates and dividends are taken as given.")
    private List<Path> files = List.of();

    @Option(
            names = "--symbol",
            paramLabel = "S",
            required = true,
            description = "The underlying's symbol in the events.")
    private String symbol = "";

    @Option(
            names = "--at",
            paramLabel = "MOMENT",
            description = "When the chain was quoted. Default: when the file says; the last time, if it has several.")
    private @Nullable Moment at;

    @Option(
            names = "--exercise",
            paramLabel = "european|american",
            description = "Default: from the contracts' names, or else from put-call parity.")
    private @Nullable ExerciseStyle exercise;

    @Option(names = "--currency", paramLabel = "CCY", description = "Default: the exchange's, or else USD.")
    private @Nullable String currency;

    @Option(
            names = "--spot",
            paramLabel = "PRICE",
            description = "The spot, which is used unless parity contradicts it.")
    private @Nullable Double spot;

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "One interest rate, such as 0.04, in place of parity's.")
    private @Nullable Double rate;

    @Mixin
    private FileFlags flags = new FileFlags();

    /** Reads the files and fits the chain. Bad rows and events are reported, and the rest still count. */
    public ChainFit fit(@Nullable ModelName model, InputErrorReporter reporter) throws IOException {
        String name = TextValues.composed(symbol.strip());
        check(name);
        Report report = new Report(reporter, reporter::note);
        List<Event> events = new ArrayList<>();
        for (Path file : files) {
            try (EventFile source = EventFile.open(file, flags.of(file, true, each -> Optional.empty()), report)) {
                source.forEachRemaining(input -> events.add(input.event()));
            }
        }
        GivenMarket listings = new GivenMarket();
        events.stream().filter(Underlying.class::isInstance).forEach(listings::accept);
        List<OptionChain> chains = ChainFile.read(
                chainFile,
                new ChainFile.Request(name, at, null, exercise, currency, "--at"),
                flags.of(chainFile, false, listings::listing),
                report);
        if (chains.size() > 1) {
            reporter.note(chainFile + ": has quotes of " + chains.size() + " days; the last is fitted (see --at)");
        }
        OptionChain chain = chains.get(chains.size() - 1);
        MarketHistory history = new MarketHistory(Set.of(name), listings::listing);
        events.forEach(history);
        GivenMarket given = history.at(chain.time());
        if (spot != null) {
            given.accept(Tick.of(chain.time(), name, spot));
        }
        if (rate != null) {
            given.accept(new Rates(
                    new Moment.Exact(chain.time()), null, chain.listing().currency(), rate, List.of()));
        }
        if (model != null) {
            given.accept(ModelChoice.of(chain.time(), name, model));
        }
        return ChainCalibrator.fit(chain, given);
    }

    private void check(String name) {
        Check.name(name, "--symbol");
        Check.positiveIfGiven(spot, "--spot");
        Check.rate(Objects.requireNonNullElse(rate, 0.0), "--rate");
        Check.currency(Objects.requireNonNullElse(currency, Underlying.DEFAULT_CURRENCY), "--currency");
        List<Path> paths = Stream.concat(Stream.of(chainFile), files.stream()).toList();
        Check.that(Collections.frequency(paths, Path.of("-")) <= 1, "-", "standard input can be read only once");
        flags.check(paths);
    }
}
