package dev.pawl.cli.stream;

import dev.pawl.bus.Config;
import dev.pawl.cli.Pawl;
import dev.pawl.engine.EngineProbe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;

/** A broker, two sequencers, two engines and two books roles, each a process, on loopback. */
final class Cluster implements AutoCloseable {
    static final int SHARDS = 4;

    private final Path folder;
    private final Path settings;
    private final int port = Node.freePort();
    private final Map<String, Node> nodes = new ConcurrentSkipListMap<>();
    private int started;

    Cluster(Path folder) throws IOException {
        this.folder = folder;
        // The timeouts are shortened only so that each fault is over sooner.
        settings = Files.write(
                folder.resolve("pawl.properties"),
                List.of(
                        "bootstrap=127.0.0.1:" + port,
                        "embedded.port=" + port,
                        "shards=" + SHARDS,
                        "session.timeout=2s",
                        "connect.timeout=40s",
                        "commit.interval=50ms",
                        "metrics.port=0",
                        "broker.broker.session.timeout.ms=3000",
                        "broker.broker.heartbeat.interval.ms=750"));
    }

    void startAll() {
        start("broker").awaitReady();
        for (String role : List.of("sequencer", "engine", "books")) {
            start(role + "-a");
            start(role + "-b");
        }
        awaitCalm();
    }

    Config config() throws IOException {
        return Config.load(settings, Map.of());
    }

    Node node(String name) {
        return nodes.get(name);
    }

    Path data(String name) {
        return folder.resolve(name);
    }

    Node start(String name) {
        String role = name.replaceFirst("-.$", "");
        return start(name, Pawl.class, List.of(role, "--config", settings.toString(), "--set", "data=" + data(name)));
    }

    Node startCrashing(String engine, int commit) {
        return start(
                engine,
                EngineProbe.class,
                List.of(settings.toString(), data(engine).toString(), "" + commit));
    }

    /** The name of the sequencer or books role that is not standing by. */
    String active(String role) {
        List<String> found = new ArrayList<>();
        Node.until("an active " + role, () -> {
            Stream.of(role + "-a", role + "-b")
                    .filter(name -> node(name).isActive())
                    .forEach(found::add);
            return !found.isEmpty();
        });
        return found.get(0);
    }

    static String twinOf(String name) {
        return name.substring(0, name.length() - 1) + (name.endsWith("a") ? "b" : "a");
    }

    /** Waits until every process is ready, and the engines have half the shards each. */
    void awaitCalm() {
        nodes.forEach((name, node) -> Node.until(
                name + " to settle",
                () -> name.startsWith("engine")
                        ? node.runningShards() == SHARDS / 2
                        : node.get("/ready").status() == 200));
    }

    @Override
    public void close() {
        nodes.values().forEach(Node::close);
    }

    private synchronized Node start(String name, Class<?> main, List<String> arguments) {
        Path log = folder.resolve(String.format(Locale.ROOT, "%04d-%s.log", ++started, name));
        Node node = new Node(log, Map.of("PAWL_LOG", "INFO"), main, arguments);
        nodes.put(name, node);
        return node;
    }
}
