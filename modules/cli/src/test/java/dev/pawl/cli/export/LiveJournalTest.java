package dev.pawl.cli.export;

import static dev.pawl.cli.export.Run.pawl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pawl.bus.Config;
import dev.pawl.bus.Follower;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.codec.Json;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.engine.LocalStack;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A live run of several shards, replayed from its broker and from an export. */
class LiveJournalTest {
    private static final Pattern SEQUENCE = Pattern.compile("\"sequence\":(\\d+),");

    @TempDir
    Path folder;

    @Test
    void aReplayGivesWhatTheLiveRunPublished() {
        Path export = folder.resolve("journal.avro");
        List<LifecycleEvent> lifecycle = new ArrayList<>();
        List<Valuation> valuations = new ArrayList<>();
        List<String> fromBroker;
        try (LocalStack stack = LocalStack.start(
                        Config.DEFAULTS.with(Setting.EMBEDDED_PORT, 0).with(Setting.SHARDS, 3));
                Publisher publisher = new Publisher(stack.bus());
                Follower<LifecycleEvent> steps = Follower.fromBeginning(stack.bus(), Topic.LIFECYCLE);
                Follower<Valuation> values = Follower.fromBeginning(stack.bus(), Topic.VALUATIONS);
                Follower<BookTotal> books = Follower.fromBeginning(stack.bus(), Topic.BOOKS)) {
            long sent = 0;
            for (List<String> batch : batches()) {
                batch.forEach(line -> publisher.publish(Json.event(line)));
                publisher.flush();
                long last = sent += batch.size();
                waitUntil(() -> books.poll(Duration.ofMillis(50)).stream().anyMatch(total -> total.sequence() == last));
            }
            fromBroker = pawl("replay", "--bootstrap", stack.bootstrap(), "--emit", "valuations,lifecycle")
                    .lines();
            assertThat(pawl("export", "--bootstrap", stack.bootstrap(), "--out", export)
                            .err())
                    .contains("exported entries 1 to " + sent);
            long expected = fromBroker.stream()
                    .filter(line -> line.contains("\"detail\":"))
                    .count();
            waitUntil(() -> {
                lifecycle.addAll(steps.poll(Duration.ofMillis(50)));
                valuations.addAll(values.poll(Duration.ofMillis(50)));
                Stream<Valuation> settled = valuations.stream().filter(each -> each.status() == Status.SETTLED);
                return lifecycle.size() >= expected
                        && settled.map(Valuation::tradeId).distinct().count() == 8;
            });
        }
        assertThat(pawl("replay", export, "--emit", "valuations,lifecycle").lines())
                .isEqualTo(fromBroker);

        assertThat(lifecycle)
                .extracting(LifecycleEvent::type)
                .contains(LifecycleEvent.Type.KNOCK_OUT, LifecycleEvent.Type.FIXING, LifecycleEvent.Type.CORRECTION);
        assertThat(byTrade(pawl("replay", export, "--emit", "lifecycle").lines()))
                .isEqualTo(byTrade(lifecycle.stream().map(Json::write).toList()));

        // A replay prints a valuation when it moves, so its value at a sequence number is the last one printed by then.
        Map<String, List<String>> replayed = byTrade(pawl("replay", export).lines());
        assertThat(valuations).filteredOn(each -> each.status() == Status.LIVE).hasSizeGreaterThan(16);
        for (Valuation live : valuations) {
            String standing = replayed.get(live.tradeId()).stream()
                    .filter(line -> sequence(line) <= live.sequence())
                    .reduce((earlier, later) -> later)
                    .orElseThrow();
            assertThat(SEQUENCE.matcher(standing).replaceFirst(""))
                    .isEqualTo(SEQUENCE.matcher(Json.write(live)).replaceFirst(""));
        }
    }

    /** With bare dates in a zone of their own, a late tick and a correction, so that order and resolved times matter. */
    private static List<List<String>> batches() {
        List<String> opening = new ArrayList<>(List.of(
                event("underlying", "03", "'symbol':'ACME','zone':'Asia/Tokyo','close':'15:00'"),
                event("rates", "03T00:00:00Z", "'rate':0.03"),
                event("volatility", "03", "'symbol':'ACME','vol':0.25"),
                tick("03", 100)));
        List<String> products = List.of(
                "'kind':'vanilla','strike':100",
                "'kind':'vanilla','strike':104",
                "'kind':'barrier','strike':100,'direction':'down','knock':'out','barrier':95,'rebate':1",
                "'kind':'asian','average':'geometric','strike':100,'fixingDates':['2025-03-04','2025-03-05','2025-03-07']");
        for (int i = 0; i < 8; i++) {
            opening.add(event(
                    "book",
                    "03",
                    "'tradeId':'T" + i + "','product':{'underlying':'ACME','right':'call','expiry':'2025-03-07',"
                            + products.get(i % 4) + "}"));
        }
        return List.of(
                opening,
                List.of(tick("04T01:00:00Z", 101), tick("04", 102.5)),
                List.of(tick("05T02:00:00Z", 103), tick("05T01:00:00Z", 94), tick("05", 104)),
                List.of(tick("06", 105), event("fixing", "06", "'symbol':'ACME','date':'2025-03-04','price':102")),
                List.of(tick("07", 106), event("clock", "07", "'id':'end'")));
    }

    private static String tick(String time, double price) {
        return event("tick", time, "'symbol':'ACME','price':" + price);
    }

    private static String event(String type, String time, String fields) {
        return ("{'type':'" + type + "','time':'2025-03-" + time + "'," + fields + "}").replace('\'', '"');
    }

    private static void waitUntil(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(2))
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(condition);
    }

    private static Map<String, List<String>> byTrade(List<String> lines) {
        return lines.stream()
                .collect(
                        Collectors.groupingBy(line -> line.substring("{\"tradeId\":\"".length(), line.indexOf("\","))));
    }

    private static long sequence(String line) {
        return Long.parseLong(
                SEQUENCE.matcher(line).results().findFirst().orElseThrow().group(1));
    }
}
