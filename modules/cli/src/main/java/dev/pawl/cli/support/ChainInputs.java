package dev.pawl.cli.support;

import dev.pawl.codec.file.ChainFile;
import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.chain.DroppedQuotes;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.calibration.ChainCalibrator;
import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.calibration.GivenMarket;
import dev.pawl.pricing.model.UnpriceableException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --chain} options of a command that takes event files. Fits each chain, and gives the events that result. */
final class ChainInputs {
    @Option(
            names = "--chain",
            paramLabel = "SYMBOL=FILE.csv",
            description = "An option chain, as downloaded, to take a symbol's spot, curves and vols from.")
    private List<String> chains = List.of();

    @Option(
            names = "--chain-at",
            paramLabel = "MOMENT",
            description = "When the chains were quoted, if they do not say.")
    private @Nullable Moment quotedAt;

    @Option(
            names = "--chain-exercise",
            paramLabel = "european|american",
            description = "The style of the chains' options, if they do not say.")
    private @Nullable ExerciseStyle exercise;

    private record Read(Path file, OptionChain chain) {}

    List<SymbolFile> files() {
        return chains.stream().map(given -> SymbolFile.parse("--chain", given)).toList();
    }

    /** One file's chains. {@code fallback} is their time if nothing else gives one. */
    List<OptionChain> read(SymbolFile each, @Nullable Moment fallback, FileOptions options, Report report)
            throws IOException {
        return ChainFile.read(
                each.file(),
                new ChainFile.Request(each.symbol(), quotedAt, fallback, exercise, null, "--chain-at"),
                options,
                report);
    }

    /**
     * The events of every chain, in order of time. One that cannot be fitted is rejected, and the rest still count.
     *
     * @param at the time that the command looks at, if it was given one
     * @param model the one that the command prices every trade under, if any
     */
    List<Input> events(
            @Nullable Moment at, @Nullable ModelName model, FileFlags flags, UnderlyingLookup eventFiles, Report report)
            throws IOException {
        MarketHistory history =
                new MarketHistory(files().stream().map(SymbolFile::symbol).collect(Collectors.toSet()), eventFiles);
        eventFiles.forEachEvent(history);
        List<Read> all = new ArrayList<>();
        for (SymbolFile each : files()) {
            read(each, at != null ? at : history.last(), flags.of(each.file(), false, eventFiles), report)
                    .forEach(chain -> all.add(new Read(each.file(), chain)));
        }
        all.sort(Comparator.comparing(each -> each.chain.time()));
        List<Input> events = new ArrayList<>();
        for (Read each : all) {
            Origin origin = new Origin.Generated(each.file.toString());
            GivenMarket given = history.at(each.chain.time());
            if (model != null) {
                given.accept(ModelChoice.of(each.chain.time(), each.chain.symbol(), model));
            }
            try {
                ChainFit fit = ChainCalibrator.fit(each.chain, given);

                Stream.concat(
                                Stream.of(fit.summary()
                                        + (fit.dropped().isEmpty()
                                                ? ""
                                                : " (dropped: " + new DroppedQuotes(fit.dropped()) + ")")),
                                fit.notes().stream())
                        .forEach(note -> report.notes().accept(origin + ": " + note));
                boolean isDescribed = given.listing(each.chain.symbol())
                        .filter(own -> !own.time().on(own.calendar()).isAfter(each.chain.time()))
                        .isPresent();
                fit.events().stream()
                        .filter(event -> !(isDescribed && event instanceof Underlying))
                        .forEach(event -> events.add(new Input(event, origin)));
            } catch (UnpriceableException e) {
                report.rejections().accept(new Rejection(origin, "", String.valueOf(e.getMessage())));
            }
        }
        return events;
    }
}
