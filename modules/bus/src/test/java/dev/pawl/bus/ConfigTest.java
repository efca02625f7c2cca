package dev.pawl.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    @TempDir
    private Path folder;

    @Test
    void theEnvironmentOverridesTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("f"), "shards = 8 \ntopic.prefix=uat\nkafka.client.rack=a\n");
        Config config = Config.load(
                file, Map.of("PAWL_TOPIC_PREFIX", "prod", "PAWL_KAFKA_CLIENT_RACK", "b", "PAWL_JAVA_OPTS", "-Xmx1g"));
        assertThat(config.get(Setting.SHARDS)).isEqualTo(8);
        assertThat(config.get(Setting.TOPIC_PREFIX)).isEqualTo("prod");
        assertThat(config.clientProperties()).isEqualTo(Map.of("client.rack", "b"));
        assertThat(config.get(Setting.BIND)).isEqualTo("127.0.0.1");
    }

    @ParameterizedTest
    @CsvSource({
        "shard=3, shard: is not a setting",
        "shards=0, shards: must be a whole number from 1 to 256",
        "session.timeout=6, session.timeout: must be a length of time",
        "bootstrap=localhost, bootstrap: must be HOST:PORT",
        "Sesame42, a key: is not a setting"
    })
    void aBadLineIsRefusedWithItsFileAndKey(String line, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("f"), line);
        assertThatThrownBy(() -> Config.load(file, Map.of())).hasMessageStartingWith(file + ": " + message);
    }

    @Test
    void secretsAreShownNowhere() {
        Config config = Config.DEFAULTS.with("kafka.ssl.key.password", "open sesame");
        assertThat(config.toString()).doesNotContain("sesame");
        assertThat(config.explain(new RuntimeException(new IOException("no value\nfor key 'sesame'"))))
                .isEqualTo("no value for key '***'");
    }

    @ParameterizedTest
    @CsvSource({"500ms, 500, 500ms", "1.5s, 1500, 1500ms", "120m, 7200000, 2h", "36500d, 3153600000000, 36500d"})
    void lengthsOfTimeAreReadAndWritten(String text, long millis, String written) {
        assertThat(Durations.parse(text)).hasMillis(millis);
        assertThat(Durations.format(Duration.ofMillis(millis))).isEqualTo(written);
    }
}
