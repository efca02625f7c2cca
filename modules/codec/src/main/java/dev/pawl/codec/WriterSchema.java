package dev.pawl.codec;

import dev.pawl.codec.bind.AvroTree;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.codec.bind.ValueFormat;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/** Internal. The schema that a record was written under, as a schema registry gives it. Thread-safe. */
public final class WriterSchema {
    /** Any JSON Schema. The records are JSON, which is read without it. */
    public static final WriterSchema JSON = new WriterSchema(null, 0);

    private static final TreeBinder BINDER = new TreeBinder(ValueFormat.STANDARD);

    private final @Nullable Schema avro;
    private final long fingerprint;

    private WriterSchema(@Nullable Schema avro, long fingerprint) {
        this.avro = avro;
        this.fingerprint = fingerprint;
    }

    /** Parses an Avro schema, which comes last, after those that it refers to. */
    public static WriterSchema avro(List<String> texts) {
        try {
            Schema.Parser parser = new Schema.Parser().setValidateDefaults(false);
            texts.subList(0, texts.size() - 1).forEach(parser::parse);
            Schema schema = parser.parse(texts.get(texts.size() - 1));
            return new WriterSchema(schema, SchemaNormalization.parsingFingerprint64(schema));
        } catch (RuntimeException | StackOverflowError e) {
            // The parser throws many kinds, and recurses through every name that a schema uses.
            throw new InvalidInputException(
                    "", "has a schema that is not valid Avro: " + TextValues.clipped(String.valueOf(e.getMessage())));
        }
    }

    /** Reads the rest of {@code bytes}. An event may have any schema that resolves against Pawl's, but a result only Pawl's own. */
    public <T> T read(AvroFormat<T> format, byte[] bytes, int offset) {
        if (avro == null) {
            return Wire.read(format, Arrays.copyOfRange(bytes, offset, bytes.length));
        }
        if (format.type() != Event.class) {
            return format.decode(fingerprint, bytes, offset);
        }
        Check.that(
                bytes.length <= Limits.EVENT_BYTES, "", "is longer than the limit of " + Limits.EVENT_BYTES + " bytes");
        return format.type().cast(BINDER.event(AvroTree.event(avro, bytes, offset)));
    }
}
