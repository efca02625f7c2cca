package dev.pawl.benchmarks;

import dev.pawl.codec.Json;
import dev.pawl.domain.Check;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Intake;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Load test: runs the mixed book of {@link SampleDesk} through Kafka in real time, with the broker, every role and the
 * feed in this one process.
 */
final class DeskLoadRun {
    private static final int SYMBOLS = 50;

    /** The system property that adds the risk monitor. */
    static final String WITH_MONITOR = "pawl.bench.monitor";

    private DeskLoadRun() {}

    /** Arguments: the most seconds to run for; then an event log, or a trade count and optionally a surface file. */
    public static void main(String[] args) throws IOException {
        int seconds = Integer.parseInt(args[0]);
        if (args[1].matches("\\d+")) {
            SampleDesk desk =
                    new SampleDesk(SYMBOLS, args.length > 2 ? SampleDesk.readSurface(Path.of(args[2])) : List.of());
            // One event more each second makes room for the surfaces.
            run(
                    args.length > 2 ? "real surfaces" : "surfaces",
                    desk.opening(SampleDesk.Kind.MIXED, Integer.parseInt(args[1])),
                    SYMBOLS * SampleDesk.TICKS_A_SECOND + 1,
                    seconds,
                    i -> desk.next());
        } else {
            replay(Path.of(args[1]), seconds);
        }
        System.out.println();
        System.exit(0);
    }

    /** What follows the log's last booking is sent at its own mean pace. */
    private static void replay(Path log, int seconds) throws IOException {
        List<String> lines = Files.readAllLines(log);
        int booked = lines.size();
        while (booked > 0 && !(Json.event(lines.get(booked - 1)) instanceof TradeEvent.Book)) {
            booked--;
        }
        List<String> feed = lines.subList(booked, lines.size());
        Check.that(booked > 0 && feed.size() > 1, log.toString(), "must have bookings, and then ticks");
        Intake times = new Intake();
        long span = Duration.between(
                        times.timeOf(Json.event(feed.get(0))), times.timeOf(Json.event(feed.get(feed.size() - 1))))
                .toSeconds();
        int perSecond = (int) Math.ceil((double) feed.size() / Math.max(span, 1));
        run(
                log.getFileName().toString(),
                lines.subList(0, booked).stream().map(Json::event).toList(),
                perSecond,
                Math.min(seconds, feed.size() / perSecond),
                i -> Json.event(feed.get(i)));
    }

    private static void run(String title, List<Event> opening, int perSecond, int seconds, IntFunction<Event> feed) {
        int trades =
                (int) opening.stream().filter(TradeEvent.Book.class::isInstance).count();
        try (LoadTestStack stack = new LoadTestStack();
                MonitorLoad monitor = Boolean.getBoolean(WITH_MONITOR)
                        ? new MonitorLoad(stack.bus().config())
                        : null) {
            MarkdownTable.header(MarkdownTable.count(trades) + " trades, " + title, "measured", "target");
            long empty = LoadTestStack.heapBytes();
            long start = System.nanoTime();
            double booking = stack.bookAll(
                    monitor == null
                            ? opening
                            : Stream.concat(MonitorLoad.limitsFor(opening), opening.stream())
                                    .toList(),
                    trades);
            MarkdownTable.row(
                    "booking, until the totals value every trade", MarkdownTable.figure(booking) + " s", "120 s");
            if (monitor != null) {
                monitor.awaitCaughtUp();
                MarkdownTable.row(
                        "and until the risk monitor has too",
                        MarkdownTable.figure((System.nanoTime() - start) * 1e-9) + " s",
                        "");
            }
            PacedPublisher.Latencies lag = stack.run(perSecond, seconds, feed);
            MarkdownTable.row(
                    seconds + " s in real time: median lag in each fifth", lag.fifths(0.5) + " ms", "not growing");
            MarkdownTable.row("worst lag in each fifth", lag.fifths(1) + " ms", "5,000 ms");
            if (monitor != null) {
                monitor.report();
            }
            MarkdownTable.row(
                    "heap a trade at the end",
                    MarkdownTable.figure((double) (LoadTestStack.heapBytes() - empty) / trades) + " bytes",
                    "16,384");
        } finally {
            // Both were in the baseline heap measurement, so they must stay reachable.
            Reference.reachabilityFence(opening);
            Reference.reachabilityFence(feed);
        }
    }
}
