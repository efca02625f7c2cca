package dev.pawl.bus;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Internal. The headers that Pawl puts on records. */
public final class Stamps {
    private static final String ORDER = "pawl.order";
    private static final String SENT = "pawl.sent";

    /** An event's place among those of one publisher, whose order holds across the two input topics. */
    public record Order(long publisher, long number) {}

    private Stamps() {}

    static void order(Headers headers, Order order) {
        headers.add(
                ORDER,
                ByteBuffer.allocate(2 * Long.BYTES)
                        .putLong(order.publisher())
                        .putLong(order.number())
                        .array());
    }

    public static @Nullable Order order(Headers headers) {
        ByteBuffer value = value(headers, ORDER, 2 * Long.BYTES);
        return value == null ? null : new Order(value.getLong(), value.getLong());
    }

    /** Notes on a frame when the oldest event of its batch was sent. */
    public static void sent(Headers headers, Instant time) {
        headers.add(
                SENT,
                ByteBuffer.allocate(Long.BYTES).putLong(time.toEpochMilli()).array());
    }

    public static @Nullable Instant sent(Headers headers) {
        ByteBuffer value = value(headers, SENT, Long.BYTES);
        return value == null ? null : Instant.ofEpochMilli(value.getLong());
    }

    private static @Nullable ByteBuffer value(Headers headers, String name, int length) {
        Header header = headers.lastHeader(name);
        byte[] value = header == null ? null : header.value();
        return value == null || value.length != length ? null : ByteBuffer.wrap(value);
    }
}
