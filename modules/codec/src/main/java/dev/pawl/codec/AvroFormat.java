package dev.pawl.codec;

import dev.pawl.codec.bind.AvroBinder;
import dev.pawl.codec.bind.AvroInput;
import dev.pawl.codec.bind.Binding;
import dev.pawl.codec.bind.BundledSchemas;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * One topic's records in Avro's single-object encoding: two marker bytes, the schema's fingerprint, and the body. It
 * writes the current schema, and reads that and every released one. Thread-safe.
 */
public final class AvroFormat<T> {
    private static final int HEADER = 10;

    /** A buffered encoder is far faster than a direct one, but its buffer is larger than most records. */
    private static final ThreadLocal<@Nullable BinaryEncoder> SPARE_ENCODER = new ThreadLocal<>();

    private final Class<T> type;
    private final String name;
    private final Schema schema;
    private final Binding current;
    private final long fingerprint;
    private final byte[] header;
    private final Map<Long, Binding> byFingerprint = new ConcurrentHashMap<>();
    private boolean releasesLoaded;

    AvroFormat(Class<T> type, String name) {
        this.type = type;
        this.name = name;
        schema = BundledSchemas.current(name);
        current = new AvroBinder().bind(schema, type);
        fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        header = ByteBuffer.allocate(HEADER)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 1)
                .putLong(fingerprint)
                .array();
        byFingerprint.put(fingerprint, current);
    }

    public Schema schema() {
        return schema;
    }

    /** The ten bytes that start each record, in hex. */
    public String header() {
        return HexFormat.of().formatHex(header);
    }

    /** Internal. The current schema's fingerprint. */
    public long fingerprint() {
        return fingerprint;
    }

    public byte[] encode(T value) {
        return encode(header, value);
    }

    /** Internal. With other bytes in place of the usual header. */
    public byte[] encode(byte[] prefix, T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(0);
        BinaryEncoder out = EncoderFactory.get().binaryEncoder(bytes, SPARE_ENCODER.get());
        SPARE_ENCODER.set(out);
        try {
            out.writeFixed(prefix);
            current.writer().write(value, out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Reads one record, or throws an {@link InvalidInputException} with the cause. */
    public T decode(byte[] bytes) {
        Check.that(isAvro(bytes) && bytes.length >= HEADER, "", "is not in Avro's single-object encoding");
        return decode(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2), bytes, HEADER);
    }

    /** Internal. Whether a fingerprint is that of the current schema or a released one. */
    public boolean knows(long written) {
        return byFingerprint.containsKey(written) || released(written) != null;
    }

    /** Internal. Reads a body with no header, which was written under the schema with this fingerprint. */
    public T decode(long written, byte[] bytes, int offset) {
        Binding binding = byFingerprint.get(written);
        binding = binding != null ? binding : released(written);
        if (binding == null) {
            throw new InvalidInputException(
                    "",
                    "has the unknown schema fingerprint " + HexFormat.of().toHexDigits(Long.reverseBytes(written))
                            + "; it was written for another topic or by a later release");
        }
        AvroInput in = new AvroInput(bytes, offset, bytes.length - offset);
        T value = type.cast(in.read(binding));
        Check.that(in.isEnd(), "", "has bytes left over after its Avro record");
        return value;
    }

    Class<T> type() {
        return type;
    }

    String name() {
        return name;
    }

    static boolean isAvro(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == (byte) 0xC3 && bytes[1] == 1;
    }

    /** Loads released schemas on first need: most runs never meet an older record. */
    private synchronized @Nullable Binding released(long written) {
        if (!releasesLoaded) {
            for (Schema old : BundledSchemas.released(name)) {
                byFingerprint.computeIfAbsent(
                        SchemaNormalization.parsingFingerprint64(old), each -> new AvroBinder().bind(old, type));
            }
            releasesLoaded = true;
        }
        return byFingerprint.get(written);
    }
}
