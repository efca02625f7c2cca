package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Entry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AvroFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "snappy", "bzip2"})
    void aFileThatAvroWroteIsRead(String codec) throws IOException {
        assertThat(Reading.of(folder, Reading.EVENTS, container(Wire.EVENT.schema(), codec, generic()))
                        .clean())
                .isEqualTo(Samples.EVENTS);
    }

    @Test
    void aFileMayHoldOneTypeOfEvent() throws IOException {
        List<GenericRecord> ticks = generic().subList(1, 3);
        assertThat(Reading.of(folder, Reading.EVENTS, container(ticks.get(0).getSchema(), "null", ticks))
                        .clean())
                .isEqualTo(Samples.EVENTS.subList(1, 3));
    }

    @Test
    void aRefusedRecordCostsNoOtherInItsBlock() throws IOException {
        List<GenericRecord> records = generic();
        ((GenericRecord) records.get(20).get("product")).put("strike", -1.0);
        Reading reading = Reading.of(folder, Reading.EVENTS, container(Wire.EVENT.schema(), "null", records));
        assertThat(reading.rejections()).containsExactly("f:21: product.strike: must not be negative, but is -1.0");
        assertThat(reading.events()).hasSize(records.size() - 1);
    }

    @Test
    void aFileCutShortSaysSo() throws IOException {
        byte[] whole = container(Wire.EVENT.schema(), "null", generic());
        Reading reading = Reading.of(folder, Reading.EVENTS, Arrays.copyOf(whole, whole.length - 20));
        assertThat(reading.rejections()).containsExactly("f: is cut short");
        assertThat(reading.events()).isNotEmpty();
    }

    @Test
    void anotherSchemaIsRefused() throws IOException {
        byte[] totals = container(Wire.BOOK_TOTAL.schema(), "null", List.of());
        assertThatThrownBy(() -> Reading.of(folder, Reading.EVENTS, totals))
                .hasMessageContaining("not the event schema");
        byte[] millis = container(
                new Schema.Parser().parse(Wire.EVENT.schema().toString().replace("-micros", "-millis")),
                "null",
                List.of());
        assertThatThrownBy(() -> Reading.of(folder, Reading.EVENTS, millis))
                .hasMessageContaining("must be timestamp-micros");
    }

    @Test
    void anExportKeepsOrderNumbersTimesAndOrigins() throws IOException {
        List<Entry> entries = new ArrayList<>(Samples.entries());
        Collections.swap(entries, 1, 20);
        byte[] bytes = export(entries);
        try (EventFile file = EventFile.open(Files.write(folder.resolve("j"), bytes), rejection -> {})) {
            assertThat(file.journal().orElseThrow()).toIterable().containsExactlyElementsOf(entries);
        }
        try (DataFileStream<GenericRecord> avro =
                new DataFileStream<>(new ByteArrayInputStream(bytes), new GenericDatumReader<>())) {
            assertThat((Iterable<GenericRecord>) avro)
                    .extracting(record -> record.get("sequence"))
                    .containsExactlyElementsOf(
                            entries.stream().map(Entry::sequence).toList());
        }
    }

    static byte[] export(List<Entry> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JournalWriter writer = new JournalWriter(bytes)) {
            for (Entry entry : entries) {
                writer.write(entry);
            }
        }
        return bytes.toByteArray();
    }

    static List<GenericRecord> generic() throws IOException {
        BinaryMessageDecoder<GenericRecord> decoder =
                new BinaryMessageDecoder<>(GenericData.get(), Wire.EVENT.schema());
        List<GenericRecord> records = new ArrayList<>();
        for (Event event : Samples.EVENTS) {
            records.add(decoder.decode(Wire.EVENT.encode(event)));
        }
        return records;
    }

    static byte[] container(Schema schema, String codec, List<GenericRecord> records) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> writer = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
            writer.setCodec(CodecFactory.fromString(codec)).setSyncInterval(500).create(schema, bytes, new byte[16]);
            for (GenericRecord record : records) {
                writer.append(record);
            }
        }
        return bytes.toByteArray();
    }
}
