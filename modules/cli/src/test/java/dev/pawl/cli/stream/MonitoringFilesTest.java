package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.codec.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped alert rules and Grafana queries, as Prometheus's own tool judges them. */
class MonitoringFilesTest {
    @BeforeAll
    static void needsPromtool() throws Exception {
        ExternalProgram.require("command -v promtool");
    }

    @Test
    void theAlertsFireOnTroubleAndOnlyThen() throws Exception {
        assertThat(ExternalProgram.run("", "promtool", "check", "rules", "deploy/prometheus/alerts.yml"))
                .contains("SUCCESS");
        assertThat(ExternalProgram.run("", "promtool", "test", "rules", "deploy/prometheus/alerts-test.yml"))
                .contains("SUCCESS");
    }

    @Test
    void everyQueryOfTheDashboardIsValid(@TempDir Path folder) throws Exception {
        Object dashboard = Json.tree(Files.readAllBytes(Path.of("../../deploy/grafana/pawl.json")));
        List<Map<String, String>> rules = listAt(dashboard, "panels").stream()
                .flatMap(panel -> listAt(panel, "targets").stream())
                .map(target -> ((String) ((Map<?, ?>) target).get("expr")).replace("$__rate_interval", "1m"))
                .distinct()
                .map(query -> Map.of("record", "query" + Integer.toHexString(query.hashCode()), "expr", query))
                .toList();
        // JSON is YAML too.
        Path file = Files.writeString(
                folder.resolve("rules.yml"),
                Json.write(Map.of("groups", List.of(Map.of("name", "all", "rules", rules)))));
        assertThat(rules).isNotEmpty();
        assertThat(ExternalProgram.run("", "promtool", "check", "rules", file.toString()))
                .contains(rules.size() + " rules found");
    }

    private static List<?> listAt(Object object, String name) {
        return (List<?>) ((Map<?, ?>) object).get(name);
    }
}
