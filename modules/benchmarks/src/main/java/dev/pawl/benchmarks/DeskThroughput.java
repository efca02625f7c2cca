package dev.pawl.benchmarks;

import dev.pawl.benchmarks.SampleDesk.Kind;
import dev.pawl.codec.Json;
import dev.pawl.core.TradeView;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Measures valuations a second on one core in the market of {@link SampleDesk}, against QuantLib's finite-difference
 * American in a similar market.
 */
final class DeskThroughput {
    private record Row(String title, Kind kind, int target, ModelName model) {
        Row(String title, Kind kind, int target) {
            this(title, kind, target, ModelName.BLACK_SCHOLES);
        }
    }

    private static final List<Row> STREAMED = List.of(
            new Row("European", Kind.EUROPEAN, 20_000),
            new Row("American", Kind.AMERICAN, 1_000),
            new Row("continuous barrier", Kind.BARRIER, 1_000),
            new Row("mixed", Kind.MIXED, 1_000),
            new Row("Asian", Kind.ASIAN, 100),
            new Row("discrete barrier", Kind.DISCRETE_BARRIER, 100),
            new Row("touch", Kind.TOUCH, 100),
            new Row("cliquet", Kind.CLIQUET, 100),
            new Row("shout", Kind.SHOUT, 100),
            new Row("variance swap", Kind.VARIANCE_SWAP, 100),
            new Row("basket of three", Kind.BASKET, 100),
            new Row("rainbow of three", Kind.RAINBOW, 100));
    private static final List<Row> WITH_SKEW = List.of(
            new Row("American, local vol", Kind.AMERICAN, 500, ModelName.LOCAL_VOL),
            new Row("continuous barrier, local vol", Kind.BARRIER, 500, ModelName.LOCAL_VOL),
            new Row("mixed, local vol", Kind.MIXED, 500, ModelName.LOCAL_VOL),
            new Row("mixed, stochastic local vol", Kind.MIXED, 50, ModelName.SLV));

    private static final List<String> COLLECTOR = List.of("-XX:+UseSerialGC");

    /** Seven hours of two stocks. */
    private static final int EVENTS = 200_000;

    private final boolean isShort;
    private final double quantLibRate;

    DeskThroughput(boolean isShort) throws IOException, InterruptedException {
        this.isShort = isShort;
        Optional<QuantLibPeer> peer = QuantLibPeer.build();
        quantLibRate = peer.isPresent() ? peer.get().rate("desk-american", 3) : Double.NaN;
    }

    /** {@code real} is empty if no real surface was given. */
    void report(List<SampleDesk.Expiry> real) throws IOException, InterruptedException {
        header();
        for (Row row : STREAMED) {
            streamed(row, List.of());
        }
        if (!real.isEmpty()) {
            streamed(new Row("mixed, on the real surface", Kind.MIXED, 1_000), real);
        }
        System.out.println();
        MarkdownTable.header(
                "fresh, with nothing cached", "valuations/s", "ratio", "target", "worst error, share of spot");
        for (Row row : STREAMED.subList(1, 3)) {
            double rate = ChildProcesses.numbers(ChildProcesses.pinned(
                    ChildProcesses.java(COLLECTOR, UncachedThroughput.class, "desk", row.kind, 15, 2)))[0];
            MarkdownTable.row(
                    row.title,
                    MarkdownTable.figure(rate),
                    MarkdownTable.figure(rate / quantLibRate),
                    "5",
                    String.format(Locale.ROOT, "%.1e", worstError(row.kind)));
        }
    }

    /** The same under the models that price skew. */
    void reportWithSkew() throws IOException, InterruptedException {
        header();
        for (Row row : WITH_SKEW) {
            streamed(row, List.of());
        }
    }

    private void header() {
        System.out.printf(
                "QuantLib's finite-difference American: %s valuations/s.%n%n", MarkdownTable.figure(quantLibRate));
        MarkdownTable.header("streamed, with a new surface every minute", "trades", "valuations/s", "ratio", "target");
    }

    private void streamed(Row row, List<SampleDesk.Expiry> real) throws IOException, InterruptedException {
        int trades = (row.kind == Kind.EUROPEAN ? 20_000 : 1_000) / (isShort ? 10 : 1);
        SampleDesk desk = new SampleDesk(row.kind == Kind.BASKET || row.kind == Kind.RAINBOW ? 3 : 2, real);
        Path log = ChildProcesses.scratch("desk.jsonl");
        Stream<Event> events = Stream.concat(
                desk.opening(row.kind, trades, row.model).stream(),
                Stream.generate(desk::next).limit(EVENTS));
        Files.write(log, events.map(Json::write).toList());
        int seconds = isShort ? 4 : 15;
        // Under skew every trade leaves its cell at once, and a short run would see all of that cost or none.
        int measured = row.model == ModelName.BLACK_SCHOLES ? seconds : 4 * seconds;
        double rate = ChildProcesses.numbers(
                ChildProcesses.pinned(ChildProcesses.java(COLLECTOR, ReplayRun.class, log, seconds, measured)))[0];
        Files.delete(log);
        MarkdownTable.row(
                row.title,
                MarkdownTable.count(trades),
                MarkdownTable.figure(rate),
                MarkdownTable.figure(rate / quantLibRate),
                MarkdownTable.count(row.target));
    }

    /** Against {@code fd}, which has another scheme and other nodes, and a far finer grid. */
    private double worstError(Kind kind) {
        double worst = 0;
        for (TradeView trade :
                UncachedThroughput.trades(new SampleDesk(2, List.of()).opening(kind, isShort ? 20 : 100))) {
            Claim claim = Objects.requireNonNull(trade.claim());
            double miss =
                    Valuer.best().price(claim, trade.market()) - Valuer.of("fd").price(claim, trade.market());
            worst = Math.max(
                    worst,
                    Math.abs(miss)
                            / trade.market().asset(claim.underlyings().get(0)).spot());
        }
        return worst;
    }
}
