package dev.pawl.codec;

import dev.pawl.codec.bind.RecordType;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.result.BookTotal;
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
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes events and results to a stream as JSON, one to a line. Absent fields are left out. Closing only flushes. */
public final class JsonLines implements AutoCloseable {
    private static final byte[] BOOK = JsonOutput.encodedName("book");
    private static final byte[] CURRENCY = JsonOutput.encodedName("currency");
    private static final byte[] TIME = JsonOutput.encodedName("time");
    private static final byte[] SEQUENCE = JsonOutput.encodedName("sequence");
    private static final byte[] VALUE = JsonOutput.encodedName("value");
    private static final byte[] PAID = JsonOutput.encodedName("paid");
    private static final byte[] GREEKS = JsonOutput.encodedName("greeks");
    private static final byte[] LIVE = JsonOutput.encodedName("live");
    private static final byte[] PENDING = JsonOutput.encodedName("pending");
    private static final byte[] DELTA = JsonOutput.encodedName("delta");
    private static final byte[] GAMMA = JsonOutput.encodedName("gamma");
    private static final byte[] VEGA = JsonOutput.encodedName("vega");
    private static final byte[] THETA = JsonOutput.encodedName("theta");
    private static final byte[] RHO = JsonOutput.encodedName("rho");
    private static final byte[] CORRELATION = JsonOutput.encodedName("correlation");

    /**
     * These are left out at their defaults, so that the first release can still read an event that does not use them.
     */
    private static final Set<String> NEWER_FIELDS = Set.of("quoted", "adds", "at", "settlement", "roll", "endOfMonth");

    private final JsonOutput json;

    public JsonLines(OutputStream out) {
        this(out, 1 << 13);
    }

    JsonLines(OutputStream out, int cacheSize) {
        json = new JsonOutput(out, cacheSize);
    }

    public void write(Object value) {
        try {
            if (value instanceof BookTotal total) {
                total(total);
            } else {
                value(value);
            }
            json.endLine();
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
            json.number(number);
        } else if (value instanceof String text) {
            json.string(text);
        } else if (value instanceof Number || value instanceof Boolean) {
            json.literal(value.toString());
        } else if (value instanceof Instant time) {
            json.time(time);
        } else if (value instanceof Moment.Exact moment) {
            json.time(moment.instant());
        } else if (value instanceof Greeks greeks) {
            greeks(greeks);
        } else if (value instanceof Record record && !(value instanceof Moment || value instanceof Tenor)) {
            record(record);
        } else if (value instanceof Map<?, ?> map) {
            json.open('{');
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                field((String) entry.getKey(), entry.getValue());
            }
            json.close('}');
        } else if (value instanceof List<?> list) {
            json.open('[');
            for (Object item : list) {
                value(item);
            }
            json.close(']');
        } else {
            json.string(value instanceof Enum<?> constant ? TextValues.of(constant) : value.toString());
        }
    }

    /** Written without reflection, because every tick produces a book total. */
    private void total(BookTotal total) throws IOException {
        json.open('{');
        json.name(BOOK);
        json.string(total.book());
        json.name(CURRENCY);
        json.string(total.currency());
        json.name(TIME);
        json.time(total.time());
        json.name(SEQUENCE);
        json.number(total.sequence());
        json.name(VALUE);
        json.number(total.value());
        json.name(PAID);
        json.cachedNumber(total.paid());
        json.name(GREEKS);
        greeks(total.greeks());
        json.name(LIVE);
        json.number(total.live());
        json.name(PENDING);
        json.number(total.pending());
        json.close('}');
    }

    private void greeks(Greeks greeks) throws IOException {
        json.open('{');
        numbers(DELTA, greeks.delta());
        numbers(GAMMA, greeks.gamma());
        numbers(VEGA, greeks.vega());
        json.name(THETA);
        json.number(greeks.theta());
        json.name(RHO);
        json.number(greeks.rho());
        if (!greeks.correlation().isEmpty()) {
            numbers(CORRELATION, greeks.correlation());
        }
        json.close('}');
    }

    private void record(Record record) throws IOException {
        RecordType recordType = RecordType.of(record.getClass());
        if (record instanceof StateValue || record instanceof Schedule.Listed || record instanceof ScriptTerm) {
            value(Objects.requireNonNull(
                    RecordType.call(recordType.fields.get(0).accessor(), record)));
            return;
        }
        json.open('{');
        if (record instanceof Reject reject) {
            reject(reject);
        } else {
            if (record instanceof Event || record instanceof Product) {
                field(record instanceof Event ? "type" : "kind", recordType.jsonName);
            }
            for (RecordType.Field field : recordType.fields) {
                Object value = RecordType.call(field.accessor(), record);
                boolean isEmpty = value instanceof List<?> list && list.isEmpty() && !field.nullable();
                boolean isImplied = NEWER_FIELDS.contains(field.name())
                        && !field.isRequired()
                        && Objects.equals(value, TreeBinder.defaultValue(field));
                field(field.name(), isEmpty || isImplied ? null : value);
                if (record instanceof Valuation valuation && field.name().equals("price")) {
                    field("value", valuation.value());
                } else if (record instanceof Valuation valuation && field.name().equals("quotes")) {
                    field("spotTime", valuation.spotTime());
                }
            }
        }
        json.close('}');
    }

    private void reject(Reject reject) throws IOException {
        Rejection rejection = reject.rejection();
        field("message", rejection.message());
        field("origin", rejection.origin());
        field("field", rejection.field());
        field("reason", rejection.reason());
        ByteBuffer original = reject.original();
        if (original != null) {
            byte[] bytes = new byte[original.remaining()];
            original.duplicate().get(bytes);
            if (TextValues.isUtf8(bytes, bytes.length)) {
                field("original", new String(bytes, StandardCharsets.UTF_8));
            } else {
                field("originalBase64", Base64.getEncoder().encodeToString(bytes));
            }
        }
    }

    private void numbers(byte[] name, Map<String, Double> byKey) throws IOException {
        json.name(name);
        json.open('{');
        for (Map.Entry<String, Double> entry : byKey.entrySet()) {
            json.name(entry.getKey());
            // A tick moves one symbol's Greeks, so most of these numbers were written recently.
            if (byKey.size() > 1) {
                json.cachedNumber(entry.getValue());
            } else {
                json.number(entry.getValue());
            }
        }
        json.close('}');
    }

    private void field(String name, @Nullable Object value) throws IOException {
        if (value != null) {
            json.name(name);
            value(value);
        }
    }
}
