package dev.pawl.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.Tenor;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes events and results to a stream, one to a line. What is absent is left out. Closing it only flushes. */
public final class JsonLines implements AutoCloseable {
    private final JsonGenerator json;
    private Instant lastTime = Instant.MIN;
    private String lastTimeText = "";

    public JsonLines(OutputStream out) {
        try {
            json = JsonTree.FACTORY.createGenerator(out).setRootValueSeparator(null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void write(Object value) {
        try {
            value(value);
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void flush() {
        try {
            json.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        flush();
    }

    private void value(Object value) throws IOException {
        if (value instanceof Double number) {
            json.writeNumber(number + 0.0);
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Number whole) {
            json.writeNumber(whole.longValue());
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (value instanceof Instant time) {
            json.writeString(text(time));
        } else if (value instanceof Record record && !(value instanceof Moment || value instanceof Tenor)) {
            record(record);
        } else if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                field((String) entry.getKey(), entry.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                value(item);
            }
            json.writeEndArray();
        } else {
            json.writeString(value instanceof Enum<?> constant ? Words.of(constant) : value.toString());
        }
    }

    private void record(Record record) throws IOException {
        List<Shape.Field> fields = Shape.of(record.getClass()).fields;
        if (record instanceof StateValue || record instanceof Schedule.Listed) {
            value(Objects.requireNonNull(Shape.call(fields.get(0).accessor(), record)));
            return;
        }
        json.writeStartObject();
        if (record instanceof Reject reject) {
            reject(reject);
        } else {
            if (record instanceof Event || record instanceof Product) {
                field(record instanceof Event ? "type" : "kind", Words.of(record.getClass()));
            }
            for (Shape.Field field : fields) {
                Object value = Shape.call(field.accessor(), record);
                boolean empty = List.of().equals(value)
                        || (record instanceof Greeks
                                && field.name().equals("correlation")
                                && Map.of().equals(value));
                field(field.name(), empty ? null : value);
                if (record instanceof Valuation valuation && field.name().equals("price")) {
                    field("value", valuation.value());
                }
            }
        }
        json.writeEndObject();
    }

    private void reject(Reject reject) throws IOException {
        Rejection rejection = reject.rejection();
        field("message", rejection.message());
        field("origin", rejection.origin());
        field("field", rejection.field());
        field("reason", rejection.reason());
        ByteBuffer original = reject.original();
        if (original != null) {
            try {
                field(
                        "original",
                        StandardCharsets.UTF_8
                                .newDecoder()
                                .decode(original.duplicate())
                                .toString());
            } catch (CharacterCodingException notText) {
                field(
                        "originalBase64",
                        StandardCharsets.US_ASCII
                                .decode(Base64.getEncoder().encode(original.duplicate()))
                                .toString());
            }
        }
    }

    private void field(String name, @Nullable Object value) throws IOException {
        if (value != null) {
            json.writeFieldName(name);
            value(value);
        }
    }

    /** Results come in runs that share a time, and formatting one is slow. */
    private String text(Instant time) {
        if (!time.equals(lastTime)) {
            lastTime = time;
            lastTimeText = time.toString();
        }
        return lastTimeText;
    }
}
