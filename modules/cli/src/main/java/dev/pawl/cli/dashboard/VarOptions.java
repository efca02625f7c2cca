package dev.pawl.cli.dashboard;

import dev.pawl.analytics.scenario.HistoricalVar;
import dev.pawl.analytics.scenario.Shock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of historical value at risk. Giving any of them asks for it. */
final class VarOptions {
    @Option(names = "--var", description = "Value at risk and expected shortfall, from the daily closes in the input.")
    private boolean wanted;

    @Option(names = "--confidence", paramLabel = "LEVEL", description = "Default: 99%%.")
    private @Nullable String confidence;

    @Option(names = "--window", paramLabel = "N", description = "How many of the latest moves to use. Default: 250.")
    private @Nullable Integer window;

    @Option(names = "--horizon", paramLabel = "DAYS", description = "The business days in a move. Default: 1.")
    private @Nullable Integer horizon;

    boolean isWanted() {
        return wanted || confidence != null || window != null || horizon != null;
    }

    HistoricalVar method() {
        HistoricalVar usual = HistoricalVar.DEFAULT;
        return new HistoricalVar(
                confidence == null ? usual.confidence() : Shock.size(confidence, "confidence"),
                window == null ? usual.window() : window,
                horizon == null ? usual.horizon() : horizon);
    }
}
