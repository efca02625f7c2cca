package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pawl.codec.EventFile;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Merge;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgressTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream terminal = new ByteArrayOutputStream();

    @Test
    void aLongRunDrawsABarAndWipesIt() throws IOException {
        read(Duration.ZERO, () -> await().atMost(Duration.ofMinutes(1)).until(() -> shown().contains("100%")));
        assertThat(shown()).contains("[===").endsWith("  \r").doesNotContain("\n");
    }

    @Test
    void aShortRunDrawsNothing() throws IOException {
        read(Duration.ofHours(1), () -> {});
        assertThat(shown()).isEmpty();
    }

    private void read(Duration patience, Runnable beforeClosing) throws IOException {
        Path log =
                Files.writeString(folder.resolve("log"), "{\"type\":\"clock\",\"time\":\"2026-06-01\"}\n".repeat(100));
        PrintStream stream = new PrintStream(terminal, true, StandardCharsets.UTF_8);
        try (EventFile file = EventFile.open(log, rejection -> {});
                Progress progress =
                        new Progress(new Merge(List.of(file), new Intake()), List.of(file), stream, patience)) {
            assertThat(progress).toIterable().hasSize(100);
            beforeClosing.run();
        }
    }

    private String shown() {
        return terminal.toString(StandardCharsets.UTF_8);
    }
}
