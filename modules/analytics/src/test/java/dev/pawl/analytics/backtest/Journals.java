package dev.pawl.analytics.backtest;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.hedge.Hedge;
import dev.pawl.analytics.hedge.Hedges;
import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Small journals for tests. A stands at 100 on 1 June 2026, with 20% vol and a 5% rate. */
final class Journals {
    static final Shard.Listener QUIET = new Shard.Listener() {};

    private Journals() {}

    /** Events in JSON with single quotes, after the opening market. */
    static List<Entry> of(String... events) {
        Stream<String> opening = Stream.of(
                "{'type':'rates','time':'2026-06-01','rate':0.05}",
                "{'type':'volatility','time':'2026-06-01','symbol':'A','vol':0.2}",
                tick("2026-06-01", 100));
        Intake intake = new Intake();
        return Stream.concat(opening, Stream.of(events))
                .map(text -> intake.admit(new Input(Json.event(text.replace('\'', '"')), new Origin.Generated("test")))
                        .orElseThrow())
                .toList();
    }

    static String tick(String time, double price) {
        return "{'type':'tick','time':'" + time + "','symbol':'A','price':" + price + "}";
    }

    static String book(double quantity, String product) {
        return "{'type':'book','time':'2026-06-01','tradeId':'T','quantity':" + quantity
                + ",'product':{'underlying':'A'," + product + "}}";
    }

    static Backtest backtest(String every, double cost, boolean optimal, String... hedges) {
        Map<String, Supplier<Hedge>> named = new LinkedHashMap<>();
        Stream.of(hedges).forEach(name -> named.put(name, Hedges.named(name)));
        return new Backtest(named, Cadence.parse(every), cost, optimal, ShardOptions.OFFLINE);
    }
}
