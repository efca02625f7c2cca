package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** Runs a program that is not Pawl's, from the project's root. */
final class ExternalProgram {
    /** Debian's own, which is the one that sees its python3-* packages. */
    static final String PYTHON = System.getenv().getOrDefault("PAWL_TEST_PYTHON", "/usr/bin/python3");

    private ExternalProgram() {}

    /** Skips the test unless this shell command succeeds. Under {@code CI=true} that is a failure. */
    static void require(String check) throws IOException, InterruptedException {
        boolean isThere = new ProcessBuilder("sh", "-c", check + " >/dev/null 2>&1")
                        .start()
                        .waitFor()
                == 0;
        assertThat(isThere || !"true".equals(System.getenv("CI"))).as(check).isTrue();
        Assumptions.assumeTrue(isThere, check);
    }

    /** What it printed on both streams. It must succeed. */
    static String run(String input, String... command) throws IOException, InterruptedException {
        Path output = Files.createTempFile("pawl", ".out");
        Process process = new ProcessBuilder(command)
                .directory(Path.of("../..").toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
            boolean hasEnded = process.waitFor(ReplayOracle.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            String printed = Files.readString(output);
            assertThat(hasEnded && process.exitValue() == 0).as(printed).isTrue();
            return printed;
        } finally {
            process.destroyForcibly();
            Files.delete(output);
        }
    }
}
