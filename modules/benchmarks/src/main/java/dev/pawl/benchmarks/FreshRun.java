package dev.pawl.benchmarks;

import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Prints how many valuations a second the library gives with nothing cached or shared. */
final class FreshRun {
    private static final int TRADES = 200;

    private FreshRun() {}

    /** Takes the kind of product, the most CPU seconds to warm up for, and those to measure. */
    public static void main(String[] args) {
        List<TradeView> trades = trades(SampleBook.Kind.valueOf(args[0]), TRADES);
        CompilerWatch compiler = new CompilerWatch();
        double end = Processes.cpuSeconds() + Double.parseDouble(args[1]);
        do {
            rate(trades, 1);
        } while (!compiler.isQuiet(Processes.cpuSeconds()) && Processes.cpuSeconds() < end);
        System.out.println(rate(trades, Double.parseDouble(args[2])));
    }

    /** The first trades of the sample book, in its opening market. */
    static List<TradeView> trades(SampleBook.Kind kind, int count) {
        SampleBook book = new SampleBook(1);
        List<String> lines = book.market();
        IntStream.range(0, count).forEach(i -> lines.add(book.booking(i, kind)));
        Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        for (String line : lines) {
            shard.apply(new Entry(
                    shard.sequence() + 1, SampleBook.START, Json.event(line), new Origin.Generated("the sample book")));
        }
        return shard.tradeIds().stream()
                .map(id -> shard.trade(id).orElseThrow())
                .toList();
    }

    private static double rate(List<TradeView> trades, double seconds) {
        double start = Processes.cpuSeconds();
        long done = 0;
        for (int round = 0; Processes.cpuSeconds() - start < seconds; round++) {
            Market market = trades.get(0).market().withSpot("S0", SampleBook.SPOT + 0.01 * (round % 100));
            for (TradeView trade : trades) {
                if (Valuer.best().value(Objects.requireNonNull(trade.claim()), market)
                        instanceof Result.Unpriced unpriced) {
                    throw new IllegalStateException(unpriced.reason());
                }
            }
            done += trades.size();
        }
        return done / (Processes.cpuSeconds() - start);
    }
}
