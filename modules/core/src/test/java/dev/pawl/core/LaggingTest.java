package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Valuation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rounds of repricing under a timer by which every solve is slow. */
class LaggingTest {
    private static final int FORWARDS = 10;

    private long nanos;

    @Test
    void slowTradesHoldUpNeitherOtherBooksNorLifecycle() {
        Script script = twoBooks();
        long before = script.shard.sequence();
        script.tick("06-02", 101).send("type:tick,time:06-02,symbol:B,price:120");

        Round round = round(script.shard, 100);
        assertThat(round.valuations()).extracting(Valuation::tradeId).containsExactlyInAnyOrder("call", "touch");
        assertThat(script.shard.sequence()).isEqualTo(round.totals().get(0).sequence());
        assertThat(round.totals()).extracting(BookTotal::book).containsExactly("quick");
        assertThat(round.totals().get(0).paid()).isEqualTo(1);
        assertThat(round.reflected().sequence()).isEqualTo(before);
        assertThat(round.stats().laggingTrades()).isEqualTo(FORWARDS);
    }

    @Test
    void slowTradesAreValuedHoweverFastTicksCome() {
        Script script = twoBooks();
        List<Valuation> published = new ArrayList<>();
        for (int i = 1; i <= 3 * FORWARDS; i++) {
            script.tick("06-02", 100 + i).send("type:tick,time:06-02,symbol:B,price:" + (100 - i));
            published.addAll(round(script.shard, 2).valuations());
        }
        assertThat(published).extracting(Valuation::tradeId).contains("call", "F0", "F" + (FORWARDS - 1));
    }

    @Test
    void aTradeThatEndsIsNeverInBothValueAndCash() {
        Script script = twoBooks().tick("06-02", 101);
        assertThat(round(script.shard, 100).isUnfinished()).isTrue();
        script.send("type:cancel,time:06-02,tradeId:F3");

        Round round = round(script.shard, 100);
        assertThat(round.isUnfinished()).isFalse();
        assertThat(round.totals()).isSubsetOf(script.restored().books()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void everyResultIsThatOfTheEntryThatItNames(int seed) {
        Random random = new Random(seed);
        Shard prompt = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        Shard slow = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        List<Map<String, Valuation>> valuations = new ArrayList<>(List.of(Map.of()));
        List<List<BookTotal>> totals = new ArrayList<>(List.of(List.of()));
        Map<String, Valuation> published = new HashMap<>();
        int late = 0;
        Round round = null;
        List<Entry> entries = Jumble.entries(random, 1200);
        for (int i = 0; i < entries.size() || round.isUnfinished() || round.owesValuations(); i++) {
            if (i < entries.size()) {
                prompt.apply(entries.get(i));
                slow.apply(entries.get(i));
                valuations.add(prompt.valuations().stream()
                        .collect(Collectors.toMap(Valuation::tradeId, Function.identity())));
                totals.add(prompt.books());
            }
            round = round(slow, 1 + random.nextInt(20));
            for (Valuation valuation : round.valuations()) {
                assertThat(valuation)
                        .isEqualTo(valuations.get((int) valuation.sequence()).get(valuation.tradeId()));
                published.put(valuation.tradeId(), valuation);
                late += valuation.sequence() < slow.sequence() ? 1 : 0;
            }
            for (BookTotal total : round.totals()) {
                List<List<BookTotal>> since = totals.subList((int) total.sequence(), totals.size());
                total.greeks()
                        .delta()
                        .forEach((symbol, delta) -> assertThat(since.stream()
                                        .flatMap(List::stream)
                                        .map(each -> each.greeks().delta().get(symbol)))
                                .contains(delta));
                assertThat(total.sequence())
                        .isGreaterThanOrEqualTo(round.reflected().sequence());
            }
        }
        assertThat(late).isGreaterThan(50);
        assertThat(published)
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes(".*sequence")
                .isEqualTo(valuations.get(entries.size()));
        assertThat(slow.books()).isEqualTo(prompt.books());
    }

    /** A desk's turn has time for two solves. */
    private Round round(Shard shard, int budget) {
        return shard.round(budget, () -> nanos += 15_000_000);
    }

    /** Forwards on A, each of which is priced afresh, and in another book two trades on B. */
    private static Script twoBooks() {
        Script script = Script.market()
                .send("type:volatility,time:06-01,symbol:B,vol:0.2")
                .send("type:tick,time:06-01,symbol:B,price:100")
                .send("type:book,time:06-01,tradeId:call,book:quick,"
                        + "product:{underlying:B,kind:vanilla,right:call,strike:100,expiry:12-01}")
                .send("type:book,time:06-01,tradeId:touch,book:quick,"
                        + "product:{underlying:B,kind:touch,direction:up,pays:at-hit,barrier:110,expiry:12-01}");
        for (int i = 0; i < FORWARDS; i++) {
            script.send("type:book,time:06-01,book:slow,tradeId:F" + i
                    + ",product:{underlying:A,kind:forward,expiry:12-01,strike:9" + i + "}");
        }
        script.clock("06-02");
        script.shard.round(100, () -> 0);
        return script;
    }
}
