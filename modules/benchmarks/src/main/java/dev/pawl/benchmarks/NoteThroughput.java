package dev.pawl.benchmarks;

import dev.pawl.benchmarks.SampleDesk.Kind;
import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.model.Market;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.finmath.exception.CalculationException;
import net.finmath.montecarlo.assetderivativevaluation.MonteCarloMultiAssetBlackScholesModel;
import net.finmath.stochastic.RandomVariable;
import net.finmath.time.TimeDiscretizationFromArray;

/** Measures notes under local vol: streamed against QuantLib's finite-difference American, their paths against finmath-lib's, their Greeks and their heap. */
final class NoteThroughput {
    private static final List<String> COLLECTOR = List.of("-XX:+UseSerialGC");
    private static final int SYMBOLS = 5;

    /** An hour, in which anchors are replaced and notes are simulated again. */
    private static final int EVENTS = 3_600 * SampleDesk.TICKS_A_SECOND * SYMBOLS;

    /** The note that both libraries simulate: three stocks, and a barrier on each of a year's weeks. */
    private static final int WEEKS = 52;

    private static final int PATHS = 32_768;
    private static final double BARRIER = 0.7;

    private NoteThroughput() {}

    static void report(boolean isShort) throws IOException, InterruptedException {
        Optional<QuantLibPeer> peer = QuantLibPeer.build();
        double quantLib = peer.isPresent() ? peer.get().rate("desk-american", 3) : Double.NaN;
        System.out.printf(
                "QuantLib's finite-difference American: %s valuations/s.%n%n", MarkdownTable.figure(quantLib));
        MarkdownTable.header("streamed under local vol", "trades", "valuations/s", "ratio", "target");
        int trades = isShort ? 20 : 200;
        for (Kind kind : List.of(Kind.AUTOCALLABLE, Kind.WORST_OF)) {
            SampleDesk desk = new SampleDesk(SYMBOLS, List.of());
            Path log = ChildProcesses.scratch("notes.jsonl");
            Files.write(
                    log,
                    Stream.concat(
                                    opening(desk, kind, trades).stream(),
                                    Stream.generate(desk::next).limit(EVENTS))
                            .map(Json::write)
                            .toList());
            double rate = ChildProcesses.numbers(
                    ChildProcesses.pinned(ChildProcesses.java(COLLECTOR, ReplayRun.class, log, 5, 600)))[0];
            Files.delete(log);
            MarkdownTable.row(
                    kind == Kind.WORST_OF ? "worst of three" : "autocallable",
                    MarkdownTable.count(trades),
                    MarkdownTable.figure(rate),
                    MarkdownTable.figure(rate / quantLib),
                    kind == Kind.WORST_OF ? "20" : "200");
        }
        System.out.println();
        ChildProcesses.show(ChildProcesses.java(COLLECTOR, NoteThroughput.class));
    }

    /** Prints the figures of single notes. Times are this thread's CPU time, and the best of several runs. */
    public static void main(String[] args) {
        MarkdownTable.header("a worst of three", "figure");
        Market flat = flatMarket();
        Claim weekly = weeklyNote();
        Valuer valuer = Valuer.of("monte-carlo:paths=" + PATHS);
        double steps = 3.0 * WEEKS * PATHS;
        MarkdownTable.row(
                "path-steps/s under Black-Scholes (price " + MarkdownTable.figure(valuer.price(weekly, flat)) + ")",
                MarkdownTable.figure(steps / seconds(20, run -> valuer.price(weekly, flat))));
        MarkdownTable.row(
                "the same by finmath-lib (price " + MarkdownTable.figure(finmathPrice()) + ")",
                MarkdownTable.figure(steps / seconds(4, run -> finmathPrice())));

        TradeView note = UncachedThroughput.trades(opening(new SampleDesk(SYMBOLS, List.of()), Kind.WORST_OF, 1))
                .get(0);
        Claim claim = Objects.requireNonNull(note.claim());
        double price = seconds(10, run -> Valuer.of("monte-carlo:seed=" + run).price(claim, note.market()));
        double greeks =
                seconds(10, run -> Valuer.of("monte-carlo:seed=" + (run + 1)).value(claim, note.market()));
        MarkdownTable.row(
                "ms for a price under local vol, with " + ((ContingentClaim) claim).dateCount() + " dates",
                MarkdownTable.figure(1e3 * price));
        MarkdownTable.row("the price and all its Greeks, in prices", MarkdownTable.figure(greeks / price));
        MarkdownTable.row("KB of heap for a live note", MarkdownTable.figure(heapPerNote() / 1024));
    }

    private static List<Event> opening(SampleDesk desk, Kind kind, int trades) {
        List<Event> events = new ArrayList<>(desk.opening(kind, trades));
        Instant start = events.get(0).time().on(TradingCalendar.DEFAULT);
        IntStream.range(0, SYMBOLS)
                .forEach(i -> events.add(
                        0, Json.event(SampleBook.line("model", start, "'symbol':'S" + i + "','name':'local-vol'"))));
        return events;
    }

    /** What is freed when a shard that has streamed for ten minutes is dropped. Fitted surfaces, which trades share, stay. */
    private static double heapPerNote() {
        int trades = 20;
        SampleDesk desk = new SampleDesk(SYMBOLS, List.of());
        List<Shard> held = new ArrayList<>(List.of(Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {})));
        Stream.concat(
                        opening(desk, Kind.WORST_OF, trades).stream(),
                        Stream.generate(desk::next).limit(EVENTS / 6))
                .forEach(event -> {
                    Shard shard = held.get(0);
                    shard.apply(new Entry(
                            shard.sequence() + 1,
                            event.time().on(TradingCalendar.DEFAULT),
                            event,
                            new Origin.Generated("the sample desk")));
                    if (event instanceof Tick) {
                        shard.valuations();
                    }
                });
        long with = usedHeap();
        held.clear();
        return (with - usedHeap()) / (double) trades;
    }

    private static long usedHeap() {
        // The serial collector leaves some garbage in place, except at every fourth collection.
        IntStream.range(0, 4).forEach(i -> ManagementFactory.getMemoryMXBean().gc());
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private static double seconds(int runs, IntConsumer work) {
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < runs; run++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            work.accept(run);
            best = Math.min(best, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) * 1e-9);
        }
        return best;
    }

    private static Market flatMarket() {
        Market market = Market.flat(Instant.EPOCH, "A", 100, 0.04, 0, 0.25);
        for (String symbol : List.of("B", "C")) {
            market = market.with(
                    Market.flat(Instant.EPOCH, symbol, 100, 0.04, 0, 0.25).asset(symbol));
        }
        return market.withCorrelation("A", "B", 0.6)
                .withCorrelation("A", "C", 0.6)
                .withCorrelation("B", "C", 0.6);
    }

    private static Claim weeklyNote() {
        List<String> weeks = IntStream.rangeClosed(1, WEEKS)
                .mapToObj(week -> "'" + Instant.EPOCH.plus(Duration.ofDays(7L * week)) + "'")
                .toList();
        return Objects.requireNonNull(UncachedThroughput.trades(List.of(Json.event(SampleBook.line(
                        "book",
                        Instant.EPOCH,
                        "'tradeId':'T','product':{'kind':'autocallable','underlyings':['A','B','C'],'initial':[100,100,100],'barrier':"
                                + BARRIER + ",'observationDates':[" + weeks.get(WEEKS - 1) + "],'monitoring':" + weeks
                                + "}"))))
                .get(0)
                .claim());
    }

    private static double finmathPrice() {
        MonteCarloMultiAssetBlackScholesModel model = new MonteCarloMultiAssetBlackScholesModel(
                new TimeDiscretizationFromArray(0.0, WEEKS, 7 / 365.0),
                PATHS,
                new double[] {100, 100, 100},
                0.04,
                new double[] {0.25, 0.25, 0.25},
                new double[][] {{1, 0.6, 0.6}, {0.6, 1, 0.6}, {0.6, 0.6, 1}});
        try {
            RandomVariable worst = model.getAssetValue(0, 0);
            RandomVariable lowest = worst;
            for (int week = 1; week <= WEEKS; week++) {
                worst = model.getAssetValue(week, 0)
                        .cap(model.getAssetValue(week, 1))
                        .cap(model.getAssetValue(week, 2));
                lowest = lowest.cap(worst);
            }
            return lowest.sub(100 * BARRIER)
                    .choose(
                            model.getRandomVariableForConstant(1),
                            worst.div(100).cap(1))
                    .div(model.getNumeraire(WEEKS))
                    .getAverage();
        } catch (CalculationException e) {
            throw new IllegalStateException(e);
        }
    }
}
