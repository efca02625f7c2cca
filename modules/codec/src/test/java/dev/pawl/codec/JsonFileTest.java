package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.codec.file.FileOptions;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFileTest {
    private static final String LOG = String.join("\n", Samples.LINES) + "\n";
    private static final String CLOCK = "{\"type\":\"clock\",\"time\":\"2026-06-01\"}";

    @TempDir
    Path folder;

    @Test
    void layoutMakesNoDifference() {
        String array = "[" + String.join(",", Samples.LINES) + "]";
        String pretty = LOG.replace("{", "{\n  ").replace(",\"", ",\n  \"").replace("}\n", "\n}\n");
        for (String text : List.of(
                LOG,
                LOG.strip(),
                LOG.replace("\n", "\r\n"),
                LOG.replace("\n", "\r"),
                LOG.replace("\n", "\n \t\n"),
                LOG.replace("\n", ""),
                LOG.replace("\n", ",\n"),
                "// a, b\n# c\n" + LOG,
                "```json\n" + LOG + "```\n",
                LOG.replace("\n", "\n\ufeff"),
                array,
                " [\n  " + String.join(",\n  ", Samples.LINES) + ",\n]\n",
                array + "\n" + "[]",
                pretty,
                pretty.replace("\n  ", "\n"))) {
            assertThat(Reading.of(folder, Reading.EVENTS, text).clean())
                    .as(text)
                    .isEqualTo(Samples.EVENTS);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeAndGzipMakeNoDifference(String encoding) throws IOException {
        byte[] marked = ("\ufeff" + LOG).getBytes(encoding);
        assertThat(Reading.of(folder, Reading.EVENTS, marked).clean()).isEqualTo(Samples.EVENTS);
        assertThat(Reading.of(folder, Reading.EVENTS, gzip(marked)).clean()).isEqualTo(Samples.EVENTS);
        if (!encoding.contains("32")) {
            assertThat(Reading.of(folder, Reading.EVENTS, LOG.getBytes(encoding))
                            .clean())
                    .isEqualTo(Samples.EVENTS);
        }
    }

    @Test
    void aLineCutAnywhereCostsOnlyItself() {
        String line = Samples.LINES.get(22);
        for (int cut = 1; cut < line.length(); cut++) {
            Reading reading = Reading.of(
                    folder, Reading.EVENTS, CLOCK + "\r\n" + line.substring(0, cut) + "\r\n" + CLOCK + "\r\n");
            assertThat(reading.lines()).as(line.substring(0, cut)).containsExactly(1L, 3L);
            assertThat(reading.rejections()).singleElement().asString().startsWith("f:2: is not JSON");
        }
    }

    @Test
    void eachBadLineIsNamed() {
        Reading reading = Reading.of(
                folder,
                Reading.EVENTS,
                String.join(
                        "\n",
                        "not, json",
                        CLOCK,
                        "{",
                        CLOCK,
                        "[1,2]",
                        "{\"type\":",
                        "junk",
                        CLOCK + ",\"id\":\"lost\"}",
                        "x".repeat(Limits.EVENT_BYTES + 5),
                        CLOCK));
        assertThat(reading.lines()).containsExactly(2L, 4L, 10L);
        assertThat(reading.rejections())
                .extracting(message -> message.substring(0, 4))
                .containsExactly("f:1:", "f:3:", "f:5:", "f:6:", "f:7:", "f:8:", "f:9:");
        assertThat(reading.rejections().get(6)).contains("longer than the limit");
    }

    @Test
    void aFileThatBreaksOffSaysSoAndKeepsWhatCameBefore() throws IOException {
        Reading array = Reading.of(folder, Reading.EVENTS, "[" + CLOCK + ",\n");
        assertThat(array.events()).hasSize(1);
        assertThat(array.rejections()).singleElement().asString().contains("no closing ]");
        byte[] zipped = gzip(LOG.repeat(40).getBytes(StandardCharsets.UTF_8));
        Reading cut = Reading.of(folder, Reading.EVENTS, Arrays.copyOf(zipped, zipped.length - 60));
        assertThat(cut.events()).startsWith(Samples.EVENTS.toArray(Event[]::new));
        assertThat(cut.rejections()).containsExactly("f: is cut short");
    }

    @Test
    void ticksAreReadAcrossTheEndsOfBuffers() {
        List<Event> ticks = IntStream.range(1, 5_000)
                .<Event>mapToObj(i -> Tick.of(Samples.T0.plusSeconds(i), "S" + i, i / 8.0))
                .toList();
        Reading reading = Reading.of(
                folder, Reading.EVENTS, ticks.stream().map(Json::write).collect(Collectors.joining("\r\n")));
        assertThat(reading.clean()).isEqualTo(ticks);
        assertThat(reading.lines()).endsWith(4_999L);
    }

    @Test
    void whatIsAmbiguousNamesItsFlagAndTheFlagSettlesIt() {
        String vol = "{\"type\":\"volatility\",\"time\":\"2026-06-01\",\"symbol\":\"A\",\"vol\":20.1}";
        assertThat(Reading.of(folder, Reading.EVENTS, vol).rejections())
                .singleElement()
                .asString()
                .contains("f:1: vol: is 20.1", "--vol-units");
        Reading percent = Reading.of(
                folder, Reading.EVENTS, vol + "\n" + vol.replace("20.1", "0.2"), FileOptions.VolUnits.PERCENT);
        assertThat(percent.values()).containsExactly("2026-06-01 0.201");
        assertThat(percent.rejections())
                .singleElement()
                .asString()
                .contains("f:2: vol: is 0.2, which looks like a decimal");

        String local = "{\"type\":\"tick\",\"time\":\"2026-06-01T10:30:00\",\"symbol\":\"Nestlé\",\"price\":1}";
        ZoneId zone = ZoneId.of("America/New_York");
        assertThat(Reading.of(folder, Reading.EVENTS, local).rejections())
                .singleElement()
                .asString()
                .contains("time:", "--zone");
        byte[] legacy = local.getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Reading.of(folder, Reading.EVENTS, legacy, zone).rejections())
                .singleElement()
                .asString()
                .contains("--encoding");
        assertThat(Reading.of(folder, Reading.EVENTS, legacy, zone, Charset.forName("windows-1252"))
                        .clean())
                .containsExactly(Tick.of(Instant.parse("2026-06-01T14:30:00Z"), "Nestlé", 1));
    }

    @Test
    void aLogThatRunsBackwardsKeepsItsOrderWithANote() {
        Reading reading =
                Reading.of(folder, Reading.EVENTS, CLOCK.replace("01", "03") + CLOCK.replace("01", "02") + CLOCK);
        assertThat(reading.events()).endsWith(Json.event(CLOCK));
        assertThat(reading.notes()).singleElement().asString().contains("newest first");
        assertThat(Reading.of(folder, Reading.EVENTS, LOG).notes()).isEmpty();
    }

    @Test
    void anEmptyFileIsNotedAndAWorkbookRefused() {
        assertThat(Reading.of(folder, Reading.EVENTS, "").notes()).containsExactly("f: is empty");
        assertThatThrownBy(() -> Reading.of(folder, Reading.EVENTS, "PK\u0003\u0004...."))
                .hasMessageContaining("save the sheet as CSV");
    }

    static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }
}
