package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.bus.Config;
import dev.pawl.bus.Setting;
import dev.pawl.cli.Pawl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Runs the services of docker-compose.yml as plain processes. Only addresses, ports and folders are changed. */
class DeploymentTest {
    private static final Path ROOT = Path.of("../..");
    private static final String TOKEN = "letmein";

    private final String kafkaPort = "" + Node.freePort();
    private final int httpPort = Node.freePort();

    @TempDir
    private Path folder;

    @Test
    void theComposeTopologyPricesTheDemoAndServesEveryMetricThatAnAlertUses() throws Exception {
        Map<String, Node> nodes = new LinkedHashMap<>();
        try {
            // The broker comes first in the file, and the rest wait for it to be healthy.
            services().forEach((name, service) -> {
                nodes.put(name, start(name, service));
                Node.until("the broker", () -> nodes.get("kafka").get("/ready").status() == 200);
            });
            Node.until(
                    "each engine to run two shards",
                    () -> nodes.get("engine-a").runningShards() == 2
                            && nodes.get("engine-b").runningShards() == 2);
            Map<String, String> login = Map.of("Authorization", "Bearer " + TOKEN);
            Node.until(
                    "prices on the dashboard",
                    () -> Node.get(httpPort, "/api/books", login).body().contains("\"delta\":{\""));
            assertThat(Node.get(httpPort, "/api/books", Map.of()).status()).isEqualTo(401);

            List<String> used = Pattern.compile("pawl_\\w+")
                    .matcher(Files.readString(ROOT.resolve("deploy/prometheus/alerts.yml")))
                    .results()
                    .map(found -> "\n" + found.group())
                    .toList();
            assertThat(Stream.of("sequencer", "engine-a", "books")
                            .map(name -> nodes.get(name).get("/metrics").body())
                            .collect(Collectors.joining()))
                    .contains(used);

            List<String> names = new ArrayList<>(nodes.keySet());
            Collections.reverse(names);
            for (String name : names) {
                assertThat(nodes.get(name).terminate()).as(nodes.get(name)::log).isZero();
                assertThat(nodes.get(name).log()).doesNotContain(TOKEN, "\tat ");
            }
        } finally {
            nodes.values().forEach(Node::close);
        }
    }

    @Test
    void kubernetesRunsTheSameCommandsWithKnownSettings() throws IOException {
        List<Object> commands = services().values().stream()
                .map(service -> service.get("command"))
                .toList();
        for (String role : List.of("sequencer", "engine", "books", "dashboard")) {
            List<Map<String, Object>> containers =
                    at(read("deploy/kubernetes/" + role + ".yaml"), "spec", "template", "spec", "containers");
            assertThat(commands).contains(containers.get(0).get("args"));
        }
        Map<String, String> settings = at(read("deploy/kubernetes/settings.yaml"), "data");
        Config config = Config.DEFAULTS;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            String key = setting.getKey().substring("PAWL_".length()).toLowerCase(Locale.ROOT);
            config = config.with(key.replace('_', '.'), setting.getValue());
        }
        assertThat(config.get(Setting.METRICS_PORT)).isEqualTo(9400);
    }

    private Node start(String name, Map<String, Object> service) {
        Map<String, String> environment = new HashMap<>(DeploymentTest.<Map<String, String>>at(service, "environment"));
        environment.replaceAll((key, value) -> onLoopback(name, value));
        List<String> command = at(service, "command");
        return new Node(
                folder.resolve(name + ".log"),
                environment,
                Pawl.class,
                command.stream().map(word -> onLoopback(name, word)).toList());
    }

    private String onLoopback(String service, String value) {
        return switch (value) {
            case "kafka", "0.0.0.0" -> "127.0.0.1";
            case "kafka:9092" -> "127.0.0.1:" + kafkaPort;
            case "9092" -> kafkaPort;
            case "8080" -> "" + httpPort;
            case "9400" -> "0";
            case "/var/lib/pawl" -> folder.resolve(service).toString();
            default -> value.startsWith("${PAWL_DASHBOARD_TOKEN") ? TOKEN : value;
        };
    }

    private static Map<String, Map<String, Object>> services() throws IOException {
        return at(read("docker-compose.yml"), "services");
    }

    private static Object read(String file) throws IOException {
        return new Yaml()
                .loadAll(Files.readString(ROOT.resolve(file)))
                .iterator()
                .next();
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T> T at(Object tree, String... path) {
        Object node = tree;
        for (String key : path) {
            node = ((Map<String, Object>) node).get(key);
        }
        return (T) node;
    }
}
