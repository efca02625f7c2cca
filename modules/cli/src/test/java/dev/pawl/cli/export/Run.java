package dev.pawl.cli.export;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.cli.Pawl;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** What a command did. */
record Run(int status, String out, String err) {
    static Run pawl(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Pawl.run(Stream.of(args).map(Object::toString).toArray(String[]::new), out, err);
        return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** The output of a command that must have succeeded. */
    List<String> lines() {
        assertThat(status).as(err).isZero();
        return out.lines().toList();
    }
}
