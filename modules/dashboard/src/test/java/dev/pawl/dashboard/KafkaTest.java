package dev.pawl.dashboard;

import static dev.pawl.dashboard.Events.CALL;
import static dev.pawl.dashboard.Events.KNOCK_OUT;
import static dev.pawl.dashboard.Events.STOCK;
import static dev.pawl.dashboard.Events.book;
import static dev.pawl.dashboard.Events.event;
import static dev.pawl.dashboard.Events.market;
import static dev.pawl.dashboard.Events.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.Health;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Setting;
import dev.pawl.domain.event.Event;
import dev.pawl.engine.LocalStack;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KafkaTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    static void publish(Bus bus, Event... events) {
        try (Publisher publisher = new Publisher(bus)) {
            Stream.of(events).forEach(publisher::publish);
            publisher.flush();
        }
    }

    /** The overview, once everything up to {@code clock} has come through and the totals are the sums of the trades. */
    private static JsonNode atRest(Dashboard dashboard, String clock) {
        Client client = new Client(dashboard.url());
        await().atMost(PATIENCE).untilAsserted(() -> {
            JsonNode overview = client.json("api/books");
            assertThat(overview.get("link").asText()).isEqualTo("live");
            assertThat(overview.path("clock").asText()).isEqualTo(clock);
            assertThat(overview.get("trades").asInt()).isEqualTo(61);
            assertThat(overview.path("books")).hasSize(4).allSatisfy(book -> {
                JsonNode rows = client.json(
                                "api/trades?book=" + book.get("book").asText() + "&currency="
                                        + book.get("currency").asText())
                        .get("rows");
                assertThat(book.get("time").asText()).isEqualTo(clock);
                assertThat(rows)
                        .filteredOn(row -> row.has("desk"))
                        .hasSize(book.get("live").asInt())
                        .allMatch(row -> row.get("time").asText().equals(clock));
                assertThat(rows)
                        .filteredOn(row -> row.has("reason"))
                        .hasSize(book.get("pending").asInt());
                Map.of(
                                "/value",
                                "/value",
                                "/paid",
                                "/cash",
                                "/desk/cashDelta",
                                "/desk/cashDelta",
                                "/desk/vegaPerPoint",
                                "/desk/vegaPerPoint")
                        .forEach((total, part) -> assertThat(book.at(total).asDouble())
                                .as(total)
                                .isCloseTo(
                                        rows.valueStream()
                                                .mapToDouble(row -> row.at(part).asDouble())
                                                .sum(),
                                        within(1e-7)));
            });
        });
        return client.json("api/books");
    }

    private static double worth(JsonNode overview) {
        return overview.at("/totals/1/value").asDouble()
                + overview.at("/totals/1/paid").asDouble();
    }

    @Test
    void totalsAreTheSumOfTheTradesAtRestAndAfterARestart() throws IOException {
        try (LocalStack stack =
                LocalStack.start(Config.DEFAULTS.with(Setting.EMBEDDED_PORT, 0).with(Setting.SHARDS, 3))) {
            Bus bus = stack.bus();
            JsonNode before;
            try (Dashboard dashboard = Dashboard.start(bus, DashboardOptions.loopback(0))) {
                publish(bus, market());
                publish(
                        bus,
                        IntStream.range(0, 60)
                                .mapToObj(i -> book(
                                        "01",
                                        "T" + i,
                                        "book" + i % 2,
                                        i - 20,
                                        i % 5 == 0 ? "EURO" : "ACME",
                                        List.of(STOCK, CALL, KNOCK_OUT + (30 + i))
                                                .get(i % 3)))
                                .toArray(Event[]::new));
                publish(bus, book("01", "P", "book0", 1, "UNQUOTED", CALL), event("clock", "01", ""));
                JsonNode close = atRest(dashboard, "2026-06-01T21:00:00Z");

                publish(
                        bus,
                        tick("02T14:00", "ACME", 70),
                        tick("02T15:00", "ACME", 97),
                        event("cancel", "02T15:00", "'tradeId':'nobody'"),
                        event("clock", "02T15:10", ""));
                Client client = new Client(dashboard.url());
                await().atMost(PATIENCE)
                        .until(() -> client.json("api/books").get("rejects").asInt() == 1);
                before = atRest(dashboard, "2026-06-02T15:10:00Z");

                assertThat(before.at("/totals/1/paid").asDouble()).isPositive();
                assertThat(before.at("/totals/1/day/pnl").asDouble())
                        .isCloseTo(worth(before) - worth(close), within(1e-7));
            }
            try (Dashboard restarted = Dashboard.start(bus, DashboardOptions.loopback(0))) {
                JsonNode after = atRest(restarted, "2026-06-02T15:10:00Z");

                for (String part : List.of("books", "totals", "quotes", "rejects")) {
                    assertThat(after.get(part)).isEqualTo(before.get(part));
                }
                assertThat(restarted.health().state()).isEqualTo(Health.State.READY);
            }
        }
    }
}
