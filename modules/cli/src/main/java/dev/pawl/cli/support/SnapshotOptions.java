package dev.pawl.cli.support;

import dev.pawl.analytics.Replay;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a command that looks at event files as they stand at one moment. */
public final class SnapshotOptions {
    @Mixin
    private EventInputs inputs = new EventInputs();

    @Option(
            names = "--at",
            paramLabel = "MOMENT",
            description =
                    "The time to value at; a bare date is the last close of that day among the underlyings. Default: that of the last event.")
    private @Nullable Moment at;

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description = "An engine for every trade, such as fd:steps=400. See 'pawl engines'.")
    private @Nullable String engine;

    /** A shard that has seen the events up to {@code --at}, and then a clock. */
    public Shard load(InputErrorReporter reporter) throws IOException {
        Shard shard = Shard.create(shardOptions(), reporter);
        feed(reporter, shard, shard::apply);
        return shard;
    }

    public ShardOptions shardOptions() {
        return inputs.withModel(ShardOptions.OFFLINE.withEngine(engine).withoutStreaming());
    }

    /** Gives the same entries to {@code sink}, which must apply them to {@code shard}. */
    public void feed(InputErrorReporter reporter, Shard shard, Consumer<Entry> sink) throws IOException {
        try (EventInputs.Journal journal = inputs.open(reporter)) {
            if (at instanceof Moment.Close day) {
                Replay.untilClose(day.date(), journal.entries(), shard, sink);
            } else {
                Replay.until(at == null ? null : at.on(TradingCalendar.DEFAULT), journal.entries(), shard, sink);
            }
        }
    }

    /** The trade that {@code --trade} names, which must be live or at least have something left to price. */
    public static TradeView liveTrade(Shard shard, String tradeId) {
        TradeView trade = shard.trade(tradeId)
                .orElseThrow(() -> new InvalidInputException("--trade", "there is no trade " + tradeId));
        Valuation valuation = trade.valuation();
        Check.that(
                trade.claim() != null,
                "--trade",
                tradeId + " is " + ResultTables.word(valuation.status())
                        + (valuation.reason() == null
                                ? "; choose an earlier time with --at"
                                : ": " + valuation.reason()));
        return trade;
    }
}
