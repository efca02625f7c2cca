package dev.pawl.analytics.risk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.result.Valuation;
import dev.pawl.pricing.live.proxy.taylor.ProxyExchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SharedProxiesTest {
    /** The example's day, and then ticks and new surfaces a few seconds apart, which bring in the proxies. */
    private static List<String> events() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("../../examples/desk-day.jsonl")));
        String surface = lines.stream()
                .filter(line -> line.contains("surface"))
                .reduce((one, later) -> later)
                .orElseThrow();
        for (int step = 1; step <= 60; step++) {
            String time = MonitoredLog.at("02T15:00").plusSeconds(7L * step).toString();
            lines.add(
                    step % 10 == 0
                            ? surface.replace("2026-06-02T15:00:00Z", time).replace("0.232,", 0.232 + step * 1e-5 + ",")
                            : "{\"type\":\"tick\",\"time\":\"" + time + "\",\"symbol\":\"ACME\",\"price\":"
                                    + (102 + 2 * Math.sin(step / 5.0)) + "}");
        }
        return lines;
    }

    @Test
    void aShardThatTakesAnothersProxiesGivesTheSameBitsAsOneAlone() throws IOException {
        MonitoredLog alone = new MonitoredLog(null);
        List<List<Valuation>> expected = events().stream()
                .map(line -> alone.send(line).monitor.shard().valuations())
                .toList();
        try (ProxyExchange exchange = ProxyExchange.open()) {
            for (MonitoredLog log : List.of(new MonitoredLog(null), new MonitoredLog(null))) {
                assertThat(events().stream()
                                .map(line -> log.send(line).monitor.shard().valuations()))
                        .isEqualTo(expected);
            }
            assertThat(exchange.taken()).isGreaterThan(10);
        }
    }
}
