package dev.pawl.bus;

import dev.pawl.codec.AvroFormat;
import dev.pawl.codec.Wire;
import dev.pawl.domain.InvalidInputException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Internal. Writes a public topic's records in the configured {@link WireForm}, and reads them in any. A registry that
 * does not answer is a {@link BusException}, and never the record's fault. Thread-safe.
 */
public final class TopicCodec<T> {
    /** Holds a framed record's schema id and fingerprint, so that Pawl can read its own records without the registry. */
    private static final String OWN_SCHEMA = "pawl.schema";

    /** Where Confluent's newer serializers may put the schema's id or GUID, leaving the value unframed. */
    private static final String SCHEMA_ID = "__value_schema_id";

    private static final int FRAME = 1 + Integer.BYTES;
    private static final int GUID_FRAME = 1 + 2 * Long.BYTES;

    private final String topic;
    private final AvroFormat<T> format;
    private final WireForm form;
    private final @Nullable SchemaRegistry registry;

    TopicCodec(String topic, AvroFormat<T> format, WireForm form, @Nullable SchemaRegistry registry) {
        this.topic = topic;
        this.format = format;
        this.form = form;
        this.registry = registry;
    }

    /** Registers the schema now, if the form needs that, so that trouble shows before there is anything to write. */
    public TopicCodec<T> registered() {
        if (form == WireForm.REGISTRY) {
            schemaId();
        }
        return this;
    }

    public byte[] encode(T value) {
        return switch (form) {
            case AVRO -> format.encode(value);
            case JSON -> Wire.json(value);
            case REGISTRY ->
                format.encode(ByteBuffer.allocate(FRAME).putInt(1, schemaId()).array(), value);
        };
    }

    public ProducerRecord<String, byte[]> record(int partition, @Nullable String key, T value) {
        return encodedRecord(partition, key, encode(value));
    }

    /** For a value from {@link #encode}. */
    public ProducerRecord<String, byte[]> encodedRecord(int partition, @Nullable String key, byte[] value) {
        ProducerRecord<String, byte[]> record = new ProducerRecord<>(topic, partition, key, value);
        if (form == WireForm.REGISTRY) {
            PawlHeaders.add(record.headers(), OWN_SCHEMA, schemaId(), format.fingerprint());
        }
        return record;
    }

    /** Reads a record, or throws an {@link InvalidInputException} with the cause. */
    public T decode(ConsumerRecord<String, byte[]> record) {
        byte[] value = record.value();
        if (value == null) {
            return Wire.read(format, null);
        }
        boolean isFramed = value.length >= FRAME && value[0] == 0;
        long[] own = isFramed ? PawlHeaders.numbers(record.headers(), OWN_SCHEMA, 2) : null;
        // A stream processor may keep the headers of a record that it encodes again, so the ids must agree.
        if (own != null && own[0] == idIn(value) && format.knows(own[1])) {
            return format.decode(own[1], value, FRAME);
        }
        if (registry == null) {
            return Wire.read(format, value);
        }
        Header header = record.headers().lastHeader(SCHEMA_ID);
        byte[] named = header == null ? null : header.value();
        if (named != null && named.length >= GUID_FRAME && named[0] == 1) {
            ByteBuffer guid = ByteBuffer.wrap(named, 1, GUID_FRAME - 1);
            return registry.byGuid(new UUID(guid.getLong(), guid.getLong())).read(format, value, 0);
        }
        if (named != null && named.length >= FRAME && named[0] == 0) {
            return registry.byId(idIn(named)).read(format, value, 0);
        }
        return isFramed ? registry.byId(idIn(value)).read(format, value, FRAME) : Wire.read(format, value);
    }

    private static int idIn(byte[] framed) {
        return ByteBuffer.wrap(framed).getInt(1);
    }

    private int schemaId() {
        return Objects.requireNonNull(registry).register(topic + "-value", format);
    }
}
