package dev.pawl.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A desk's mixed book through Kafka in real time, with the broker, every role and the feed in this one process. */
final class DeskLoadRun {
    private static final int SYMBOLS = 50;

    private DeskLoadRun() {}

    /** Takes the number of trades, the seconds to run for, and perhaps the file of a real surface. */
    public static void main(String[] args) throws IOException {
        int trades = Integer.parseInt(args[0]);
        int seconds = Integer.parseInt(args[1]);
        SampleDesk desk =
                new SampleDesk(SYMBOLS, args.length > 2 ? SampleDesk.readSurface(Path.of(args[2])) : List.of());
        try (Rig rig = new Rig()) {
            Markdown.header(
                    Markdown.count(trades) + " mixed trades on " + SYMBOLS
                            + (args.length > 2 ? " real surfaces" : " surfaces"),
                    "measured",
                    "target");
            long empty = Rig.heapBytes();
            double booking = rig.bookAll(desk.opening(SampleDesk.Kind.MIXED, trades), trades);
            Markdown.row("booking, until the totals value every trade", Markdown.figure(booking) + " s", "120 s");
            // One event more each second makes room for the surfaces.
            Pacer.Latencies lag = rig.run(SYMBOLS * SampleDesk.TICKS_A_SECOND + 1, seconds, i -> desk.next());
            Markdown.row(seconds + " s in real time: median lag in each fifth", lag.fifths(0.5) + " ms", "not growing");
            Markdown.row("worst lag in each fifth", lag.fifths(1) + " ms", "5,000 ms");
            Markdown.row(
                    "heap a trade at the end",
                    Markdown.figure((double) (Rig.heapBytes() - empty) / trades) + " bytes",
                    "16,384");
        }
        System.out.println();
        System.exit(0);
    }
}
