package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Events and results as one line of JSON each. */
public final class Json {
    private Json() {}

    /** Reads one event, or throws an {@link InvalidInputException} that names the field and the cause. */
    public static Event event(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return event(bytes, 0, bytes.length);
    }

    static Event event(byte[] bytes, int offset, int length) {
        Check.that(length <= Limits.EVENT_BYTES, "", "is longer than the limit of " + Limits.EVENT_BYTES + " bytes");
        return TreeBinder.event(JsonTree.parse(bytes, offset, length));
    }

    /** An event or a result, with no line ending. */
    public static String write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonLines lines = new JsonLines(bytes)) {
            lines.write(value);
        }
        return bytes.toString(StandardCharsets.UTF_8).stripTrailing();
    }
}
