package dev.pawl.codec;

import java.io.IOException;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Reads and writes one Java type under one Avro schema. */
record Binding(Reader reader, Writer writer) {
    @FunctionalInterface
    interface Reader {
        @Nullable
        Object read(AvroInput in) throws IOException;
    }

    @FunctionalInterface
    interface Writer {
        void write(Object value, Encoder out) throws IOException;
    }
}
