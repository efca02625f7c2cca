package dev.pawl.cli.support;

import dev.pawl.codec.TradeFileOptions;
import dev.pawl.domain.time.Moment;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what a file of ORE or FpML trades, or a list of positions, leaves open. */
final class TradeFileFlags {
    @Option(
            names = "--booked",
            paramLabel = "MOMENT",
            description = "When to book XML trades, and positions with no date. Default: at the file's own dates.")
    @Nullable
    Moment booked;

    @Option(
            names = "--party",
            paramLabel = "NAME",
            description = "Your own party in FpML, by id or name. Default: each trade's buyer.")
    private @Nullable String party;

    @Option(
            names = "--alias",
            paramLabel = "NAME=SYMBOL",
            description = "Your symbol for an underlying of XML trades, as in RIC:.SPX=SPX.")
    private Map<String, String> aliases = new LinkedHashMap<>();

    TradeFileOptions options() {
        return new TradeFileOptions(booked, party, aliases);
    }
}
