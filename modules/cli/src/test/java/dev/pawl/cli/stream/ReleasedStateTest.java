package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.bus.Config;
import dev.pawl.bus.Setting;
import dev.pawl.codec.Json;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.engine.EngineProbe;
import dev.pawl.engine.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every release must resume from the data folder of every earlier one. Each archive holds a folder that {@code up} left
 * behind, the events that it had been given, and those that come next. A released archive is never made again; running
 * this class with the name of a new one makes that.
 */
class ReleasedStateTest {
    private static final String BEFORE = "before.jsonl";
    private static final String AFTER = "after.jsonl";

    @ParameterizedTest
    @ValueSource(strings = "data-1.0.0.zip")
    void aReleasedDataFolderResumes(String archive, @TempDir Path data) throws IOException {
        unpack(archive, data);
        assertThat(Stream.of("shard-0", "shard-1")
                        .flatMap(shard ->
                                EngineProbe.storedFacts(data.resolve("state").resolve(shard)).stream())
                        .filter(TradeFacts.class::isInstance))
                .hasSizeGreaterThan(20);
        try (LocalStack stack = LocalStack.start(on(data));
                Referee referee = new Referee(stack.bus())) {
            events(data.resolve(BEFORE)).forEach(referee::expect);
            referee.forgetOutputs();
            referee.publish(stack.bus(), events(data.resolve(AFTER)));
            referee.awaitAgreement();
        }
    }

    public static void main(String[] args) throws IOException {
        Path data = Files.createTempDirectory("pawl-release");
        TradingLog trading = new TradingLog(7);
        List<Event> before = trading.next(500);
        Files.write(data.resolve(BEFORE), before.stream().map(Json::write).toList());
        Files.write(
                data.resolve(AFTER), trading.next(500).stream().map(Json::write).toList());
        try (LocalStack stack = LocalStack.start(on(data));
                Referee referee = new Referee(stack.bus())) {
            referee.publish(stack.bus(), before);
            referee.awaitAgreement();
        }
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(Path.of(args[0])));
                Stream<Path> all = Files.walk(data)) {
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                // RocksDB's native code and its own log are no part of the state.
                if (!file.getFileName().toString().matches("librocksdb.*|LOG.*")) {
                    zip.putNextEntry(new ZipEntry(data.relativize(file).toString()));
                    Files.copy(file, zip);
                }
            }
        }
    }

    private static Config on(Path data) {
        return Config.DEFAULTS
                .with(Setting.DATA, data)
                .with(Setting.EMBEDDED_PORT, 0)
                .with(Setting.CONNECT_TIMEOUT, Duration.ofSeconds(60));
    }

    private static List<Event> events(Path file) throws IOException {
        return Files.readAllLines(file).stream().map(Json::event).toList();
    }

    private static void unpack(String archive, Path into) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(ReleasedStateTest.class.getResourceAsStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path file = into.resolve(entry.getName());
                Files.createDirectories(file.getParent());
                Files.copy(zip, file);
            }
        }
    }
}
