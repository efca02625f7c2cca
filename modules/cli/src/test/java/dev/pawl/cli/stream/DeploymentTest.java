package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.bus.Setting;
import dev.pawl.cli.Pawl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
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
                    .matcher(Files.readString(ROOT.resolve("deploy/prometheus/alerts.yml"))
                            + Files.readString(ROOT.resolve("deploy/grafana/pawl.json")))
                    .results()
                    .map(found -> "\n" + found.group())
                    .toList();
            assertThat(Stream.of("sequencer", "engine-a", "books", "risk-monitor")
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
    void theKubernetesArgumentsRunAndTheDashboardAnswersToItsService() throws Exception {
        Map<String, String> settings = at(read("deploy/kubernetes/settings.yaml"), "data");
        List<Node> nodes = new ArrayList<>();
        try (Installation site = new Installation()) {
            for (String role : List.of("sequencer", "engine", "books", "calibrator", "risk-monitor", "dashboard")) {
                List<Map<String, Object>> containers =
                        at(read("deploy/kubernetes/" + role + ".yaml"), "spec", "template", "spec", "containers");
                Map<String, String> environment = new HashMap<>(settings);
                environment.replaceAll((key, value) -> onLoopback(role, value));
                environment.putAll(Map.of(
                        "PAWL_BOOTSTRAP",
                        site.config.get(Setting.BOOTSTRAP),
                        "PAWL_TOPIC_PREFIX",
                        site.config.get(Setting.TOPIC_PREFIX),
                        "PAWL_REPLICATION",
                        "1",
                        "PAWL_DASHBOARD_TOKEN",
                        TOKEN));
                List<String> arguments = at(containers.get(0), "args");
                nodes.add(new Node(
                        folder.resolve(role + ".log"),
                        environment,
                        Pawl.class,
                        arguments.stream()
                                .map(word -> word.replace("8080", "" + httpPort).replace("$(NAMESPACE)", "risk"))
                                .toList()));
            }
            nodes.forEach(Node::awaitReady);
            assertThat(Stream.of("pawl-dashboard", "pawl-dashboard.risk", "pawl-dashboard.risk.svc.cluster.local")
                            .map(this::statusFor))
                    .allMatch(status -> status.contains(" 200 "));
            assertThat(statusFor("elsewhere")).contains(" 403 ");
        } finally {
            nodes.forEach(Node::close);
        }
    }

    /** Runs the manual's lines as they stand, with {@code config} in place of each command, which needs no engine. */
    @Test
    void theDocumentedComposeCommandsAreValid() throws Exception {
        boolean isInstalled = new ProcessBuilder("sh", "-c", "command -v docker-compose")
                        .start()
                        .waitFor()
                == 0;
        Assumptions.assumeTrue(isInstalled, "needs docker-compose");
        String script = Files.readAllLines(ROOT.resolve("docs/operations.md")).stream()
                .filter(line -> line.matches("(export )?PAWL_DASHBOARD_TOKEN=.*|docker compose .*"))
                .map(line -> line.replaceFirst("docker compose .*", "docker-compose config --quiet"))
                .collect(Collectors.joining("\n"));
        Process shell = new ProcessBuilder("sh", "-ec", script)
                .directory(ROOT.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(script).contains("docker-compose config");
        assertThat(shell.waitFor()).as(output).isZero();
    }

    /** Java's own clients will not send another host name than the address. */
    private String statusFor(String host) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), httpPort)) {
            socket.getOutputStream()
                    .write(("GET /api/books HTTP/1.1\r\nHost: " + host + ":8080\r\nAuthorization: Bearer " + TOKEN
                                    + "\r\nConnection: close\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readNBytes(20), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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
