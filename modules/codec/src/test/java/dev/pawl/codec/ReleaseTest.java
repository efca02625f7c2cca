package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pawl.codec.bind.AvroBinder;
import dev.pawl.codec.bind.AvroInput;
import dev.pawl.codec.bind.Binding;
import dev.pawl.codec.bind.BundledSchemas;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What a release wrote must be read for ever. Its records are kept in {@code released/N}, each as hex and then as the
 * JSON that it stood for. Those files and {@code schemas/released} are never edited.
 */
class ReleaseTest {
    private static final Path FIXTURES = Path.of("src/test/resources/released");
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** The formats that a release has had. */
    static List<Samples.Topic<?>> topics() {
        return Samples.topics().stream()
                .filter(topic -> Files.exists(FIXTURES.resolve("1/" + topic + ".tsv")))
                .toList();
    }

    /** Writes a new release's fixtures into the folder given. */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        Files.createDirectories(folder.resolve("internal"));
        for (Samples.Topic<?> topic : Samples.topics()) {
            Files.write(folder.resolve(topic + ".tsv"), lines(topic));
        }
        Files.write(folder.resolve("journal.avro"), AvroFileTest.export(Samples.entries()));
    }

    @ParameterizedTest
    @MethodSource("topics")
    void todaysSchemaReadsEveryReleasedOne(Samples.Topic<?> topic) {
        assertThat(BundledSchemas.released(topic.format().name()))
                .isNotEmpty()
                .allSatisfy(released -> assertThat(SchemaCompatibility.checkReaderWriterCompatibility(
                                        topic.format().schema(), released)
                                .getResult()
                                .getIncompatibilities())
                        .isEmpty());
    }

    /** Avro lets a reader drop a field, but a program that reads today's records may be using it. */
    @ParameterizedTest
    @MethodSource("topics")
    void noReleasedFieldBranchOrSymbolHasGone(Samples.Topic<?> topic) {
        Set<String> today = namesIn(topic.format().schema(), new HashSet<>());
        assertThat(BundledSchemas.released(topic.format().name()))
                .allSatisfy(released -> assertThat(today).containsAll(namesIn(released, new HashSet<>())));
    }

    private static Set<String> namesIn(Schema schema, Set<String> names) {
        switch (schema.getType()) {
            case RECORD -> {
                if (names.add(schema.getFullName())) {
                    for (Schema.Field field : schema.getFields()) {
                        names.add(schema.getFullName() + "." + field.name());
                        namesIn(field.schema(), names);
                    }
                }
            }
            case ENUM -> schema.getEnumSymbols().forEach(symbol -> names.add(schema.getFullName() + "." + symbol));
            case UNION -> schema.getTypes().forEach(branch -> namesIn(branch, names));
            case ARRAY -> namesIn(schema.getElementType(), names);
            case MAP -> namesIn(schema.getValueType(), names);
            default -> {}
        }
        return names;
    }

    @ParameterizedTest
    @MethodSource("topics")
    void releasedRecordsStillMeanTheSame(Samples.Topic<?> topic) throws IOException {
        for (Path release : releases()) {
            for (String line : Files.readAllLines(release.resolve(topic + ".tsv"))) {
                int tab = line.indexOf('\t');
                assertKeeps(
                        topic.format().decode(HexFormat.of().parseHex(line, 0, tab)),
                        MAPPER.readTree(line.substring(tab + 1)));
            }
        }
    }

    @Test
    void aReleasedExportStillOpens() throws IOException {
        for (Path release : releases()) {
            String frame =
                    Files.readAllLines(release.resolve("internal/frame.tsv")).get(0);
            List<JsonNode> expected =
                    MAPPER.readTree(frame.substring(frame.indexOf('\t'))).findValues("entry");
            List<Entry> entries = new ArrayList<>();
            try (EventFile file = EventFile.open(release.resolve("journal.avro"), rejection -> {})) {
                file.journal().orElseThrow().forEachRemaining(entries::add);
            }
            assertKeeps(entries, MAPPER.valueToTree(expected));
        }
    }

    @Test
    void fieldsThatAnOlderSchemaLacksTakeTheirDefaults() throws IOException {
        Schema older = new Schema.Parser().parse("""
                {"type":"record","name":"Underlying","fields":[{"name":"symbol","type":"string"},{"name":"time","type":["int","long"]}]}""");
        GenericRecord record = new GenericData.Record(older);
        record.put("symbol", "ACME");
        record.put("time", 1);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(older).write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        Binding binding = new AvroBinder().bind(older, Underlying.class);
        assertThat(new AvroInput(bytes.toByteArray(), 0, bytes.size()).read(binding))
                .isEqualTo(Json.event("{\"type\":\"underlying\",\"time\":\"1970-01-02\",\"symbol\":\"ACME\"}"));
    }

    private static <T> List<String> lines(Samples.Topic<T> topic) {
        return topic.records().stream()
                .map(record -> HexFormat.of().formatHex(topic.format().encode(record)) + "\t" + Json.write(record))
                .toList();
    }

    private static List<Path> releases() throws IOException {
        try (Stream<Path> folders = Files.list(FIXTURES)) {
            List<Path> releases = folders.toList();
            assertThat(releases).hasSameSizeAs(BundledSchemas.released("event"));
            return releases;
        }
    }

    /** Fields may have been added since, but none that it had may differ. */
    private static void assertKeeps(Object value, JsonNode then) throws IOException {
        assertHolds(MAPPER.readTree(Json.write(value)), then);
    }

    private static void assertHolds(JsonNode now, JsonNode then) {
        if (then.isObject()) {
            then.properties().forEach(field -> assertHolds(now.path(field.getKey()), field.getValue()));
        } else if (then.isArray()) {
            assertThat(now.size()).isEqualTo(then.size());
            IntStream.range(0, then.size()).forEach(i -> assertHolds(now.get(i), then.get(i)));
        } else {
            assertThat((Object) now).isEqualTo(then);
        }
    }
}
