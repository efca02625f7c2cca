package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.codec.bind.RecordType;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.io.IOException;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class SchemaTest {
    static final Path FOLDER = Path.of("../../schemas");

    @Test
    void everyRecordAndFieldIsDocumentedAndMatchesItsClass() {
        Set<String> seen = new HashSet<>();
        Samples.topics()
                .forEach(topic -> check(topic.format().schema(), topic.format().type(), seen));
        check(Wire.QUOTE.schema(), OptionQuote.class, seen);
        assertThat(seen).contains("dev.pawl.product.Rainbow", "dev.pawl.result.Greeks", "dev.pawl.journal.Passed");
    }

    @Test
    void thePublishedHeadersAreThoseInUse() throws IOException {
        List<AvroFormat<?>> formats = new ArrayList<>();
        Samples.topics().forEach(topic -> formats.add(topic.format()));
        formats.add(formats.indexOf(Wire.REJECT), Wire.QUOTE);
        String headers = formats.stream()
                .map(format -> format.name() + ".avsc," + format.header() + "\n")
                .collect(Collectors.joining("", "schema,header\n", ""));
        assertThat(Files.readString(FOLDER.resolve("headers.csv"))).isEqualToNormalizingNewlines(headers);
    }

    private static void check(Schema schema, Type type, Set<String> seen) {
        switch (schema.getType()) {
            case UNION -> schema.getTypes().forEach(branch -> check(branch, type, seen));
            case ARRAY ->
                check(schema.getElementType(), type == Schedule.class ? Moment.class : RecordType.element(type), seen);
            case MAP -> check(schema.getValueType(), RecordType.element(type), seen);
            case ENUM ->
                assertThat(schema.getEnumSymbols().stream().map(symbol -> symbol.toUpperCase(Locale.ROOT)))
                        .containsExactlyInAnyOrderElementsOf(
                                Stream.of(RecordType.raw(type).getEnumConstants())
                                        .map(Object::toString)
                                        .toList());
            case RECORD -> {
                if (seen.add(schema.getFullName())) {
                    List<Class<?>> members = RecordType.members(RecordType.raw(type));
                    checkRecord(
                            schema,
                            members.stream()
                                    .filter(member -> members.size() == 1
                                            || member.getSimpleName().equals(schema.getName()))
                                    .findFirst()
                                    .orElseThrow(),
                            seen);
                }
            }
            default -> {}
        }
    }

    private static void checkRecord(Schema schema, Class<?> type, Set<String> seen) {
        assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
        schema.getFields()
                .forEach(field -> assertThat(field.doc())
                        .as(schema.getName() + "." + field.name())
                        .isNotBlank());
        for (RecordType.Field component : RecordType.of(type).fields) {
            String path = schema.getName() + "." + component.name();
            Schema.Field field = schema.getField(component.name());
            assertThat(field).as(path).isNotNull();
            assertThat(field.schema().isNullable()).as(path).isEqualTo(component.nullable());
            if (component.nullable()) {
                assertThat(field.schema().getTypes().get(0).getType()).as(path).isEqualTo(Schema.Type.NULL);
            }
            if (field.hasDefaultValue() || component.nullable() || component.fallback() != null) {
                Object given = field.defaultVal() == JsonProperties.NULL_VALUE ? null : field.defaultVal();
                assertThat(field.hasDefaultValue()).as(path).isTrue();
                assertThat(String.valueOf(given))
                        .as(path)
                        .isEqualToIgnoringCase(String.valueOf(TreeBinder.defaultValue(component)));
            }
            check(field.schema(), component.type(), seen);
        }
    }
}
