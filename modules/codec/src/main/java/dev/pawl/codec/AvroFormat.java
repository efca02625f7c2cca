package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/**
 * One topic's records in Avro's single-object encoding: two marker bytes, the schema's fingerprint, and the body. It
 * writes today's schema and reads that and every released one. Thread-safe.
 */
public final class AvroFormat<T> {
    private static final int HEADER = 10;
    private static final String FOLDER = "/dev/pawl/schemas/";

    private final Class<T> type;
    private final Schema schema;
    private final Binding current;
    private final byte[] header;
    private final Map<Long, Binding> byFingerprint = new HashMap<>();

    AvroFormat(Class<T> type, String name) {
        this.type = type;
        schema = load("", name).orElseThrow();
        current = new AvroBinder().bind(schema, type);
        long fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        header = ByteBuffer.allocate(HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(fingerprint)
                .array();
        byFingerprint.put(fingerprint, current);
        for (Schema old : released(name)) {
            byFingerprint.computeIfAbsent(
                    SchemaNormalization.parsingFingerprint64(old), each -> new AvroBinder().bind(old, type));
        }
    }

    public Schema schema() {
        return schema;
    }

    /** The ten bytes that start each record, in hex. */
    public String header() {
        return HexFormat.of().formatHex(header);
    }

    public byte[] encode(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        bytes.writeBytes(header);
        try {
            BinaryEncoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
            current.writer().write(value, encoder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Reads one record, or throws an {@link InvalidInputException} with the cause. */
    public T decode(byte[] bytes) {
        Check.that(isAvro(bytes) && bytes.length >= HEADER, "", "is not in Avro's single-object encoding");
        Binding binding = byFingerprint.get(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2));
        if (binding == null) {
            throw new InvalidInputException(
                    "",
                    "has the unknown schema fingerprint " + HexFormat.of().formatHex(bytes, 2, HEADER)
                            + "; it was written for another topic or by a later release");
        }
        try {
            AvroInput in = new AvroInput(bytes, HEADER);
            T value = type.cast(Objects.requireNonNull(binding.reader().read(in)));
            Check.that(in.decoder.isEnd(), "", "has bytes left over after its Avro record");
            return value;
        } catch (IOException | AvroRuntimeException e) {
            throw new InvalidInputException("", "is cut short or damaged as an Avro record");
        }
    }

    static boolean isAvro(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == (byte) 0xC3 && bytes[1] == 1;
    }

    /** The schemas of earlier releases, which are kept in {@code released/1}, {@code released/2} and so on. */
    static List<Schema> released(String name) {
        List<Schema> schemas = new ArrayList<>();
        for (int version = 1;
                AvroFormat.class.getResource(FOLDER + "released/" + version + "/event.avsc") != null;
                version++) {
            load("released/" + version + "/", name).ifPresent(schemas::add);
        }
        return schemas;
    }

    /** Public schemas stand alone. Internal ones use the types of the event schema. */
    private static Optional<Schema> load(String version, String name) {
        Schema.Parser parser = new Schema.Parser();
        Optional<Schema> last = Optional.empty();
        for (String file : name.startsWith("internal/") ? List.of("event", name) : List.of(name)) {
            try (InputStream in = AvroFormat.class.getResourceAsStream(FOLDER + version + file + ".avsc")) {
                last = in == null ? Optional.empty() : Optional.of(parser.parse(in));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return last;
    }
}
