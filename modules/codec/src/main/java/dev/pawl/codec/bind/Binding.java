package dev.pawl.codec.bind;

import java.io.IOException;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Reads and writes one Java type under one Avro schema. */
public record Binding(Reader reader, Writer writer) {
    @FunctionalInterface
    public interface Reader {
        @Nullable
        Object read(AvroInput in) throws IOException;
    }

    @FunctionalInterface
    public interface Writer {
        void write(Object value, Encoder out) throws IOException;
    }
}
