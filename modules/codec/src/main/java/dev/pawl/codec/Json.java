package dev.pawl.codec;

import dev.pawl.codec.bind.JsonTree;
import dev.pawl.codec.bind.ResultBinder;
import dev.pawl.codec.bind.TickScanner;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.codec.bind.ValueFormat;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.result.Rejection;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads an event from JSON, and writes an event or a result as one line of JSON. */
public final class Json {
    private static final TreeBinder BINDER = new TreeBinder(ValueFormat.STANDARD);

    private Json() {}

    /** Reads one event, or throws an {@link InvalidInputException} that names the field and the cause. */
    public static Event event(String text) {
        return event(text.getBytes(StandardCharsets.UTF_8));
    }

    static Event event(byte[] bytes) {
        TickScanner scanner = new TickScanner(bytes);
        Event tick = scanner.scan(0, Math.min(bytes.length, Limits.EVENT_BYTES));
        return tick != null && scanner.end() == bytes.length ? tick : BINDER.event(bytes, bytes.length);
    }

    /** An event or a result, with no line ending. */
    public static String write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonLines lines = new JsonLines(bytes, 1)) {
            lines.write(value);
        }
        return bytes.toString(StandardCharsets.UTF_8).stripTrailing();
    }

    /** Internal. Parses any JSON into maps, lists and plain values, or throws an {@link InvalidInputException}. */
    public static @Nullable Object tree(byte[] bytes) {
        return JsonTree.parse(bytes, bytes.length);
    }

    static OptionQuote quote(byte[] bytes) {
        return BINDER.untagged(OptionQuote.class, bytes);
    }

    /** Reads a result as {@link #write} wrote it. */
    static <T> T result(Class<T> type, byte[] bytes) {
        Object tree = tree(bytes);
        return type == Reject.class && tree instanceof Map<?, ?> fields
                ? type.cast(new Reject(ResultBinder.read(Rejection.class, tree), original(fields)))
                : ResultBinder.read(type, tree);
    }

    private static @Nullable ByteBuffer original(Map<?, ?> reject) {
        if (reject.get("originalBase64") instanceof String text) {
            try {
                return ByteBuffer.wrap(Base64.getDecoder().decode(text));
            } catch (IllegalArgumentException e) {
                throw new InvalidInputException("originalBase64", "is not Base64");
            }
        }
        return reject.get("original") instanceof String text
                ? ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8))
                : null;
    }
}
