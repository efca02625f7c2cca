package dev.pawl.monitor;

import dev.pawl.bus.Bus;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a compacted topic equal to a set of records by key. A key that waits keeps its turn, so none waits for ever. */
final class LatestRecords<T> {
    private static final Logger LOG = LoggerFactory.getLogger(LatestRecords.class);
    /** Leaves room for the key, the headers and the batch. */
    private static final int MAX_BYTES = Bus.RECORD_BYTES - (64 << 10);

    private final TopicPartition partition;
    private final TopicCodec<T> codec;
    /** The keys that the topic holds, or will once nothing waits. */
    private final Set<String> keys = new HashSet<>();
    /** An absent value deletes its key. */
    private final Map<String, @Nullable T> waiting = new LinkedHashMap<>();

    LatestRecords(Bus bus, Topic<T> topic) {
        partition = bus.partition(topic, 0);
        codec = bus.codec(topic).registered();
        try (RawRecordReader reader = RawRecordReader.fromBeginning(bus, List.of(partition))) {
            reader.catchUp(record -> {
                if (record.value() == null) {
                    keys.remove(record.key());
                } else {
                    keys.add(record.key());
                }
            });
        }
    }

    void put(String key, T value) {
        keys.add(key);
        waiting.put(key, value);
    }

    /** As {@link #put}, but into the transaction at once. */
    void sendNow(TransactionalWriter transactions, String key, T value) {
        keys.add(key);
        waiting.remove(key);
        send(transactions, key, value);
    }

    /** Deletes every other key. */
    void retain(Set<String> wanted) {
        for (Iterator<String> all = keys.iterator(); all.hasNext(); ) {
            String key = all.next();
            if (!wanted.contains(key)) {
                all.remove();
                waiting.put(key, null);
            }
        }
    }

    /** Adds at most {@code budget} of the waiting records to the transaction. */
    void send(TransactionalWriter transactions, int budget) {
        Iterator<Map.Entry<String, @Nullable T>> next = waiting.entrySet().iterator();
        for (int sent = 0; sent < budget && next.hasNext(); sent++) {
            Map.Entry<String, @Nullable T> each = next.next();
            send(transactions, each.getKey(), each.getValue());
            next.remove();
        }
    }

    private void send(TransactionalWriter transactions, String key, @Nullable T value) {
        byte[] bytes = value == null ? null : codec.encode(value);
        if (bytes != null && bytes.length <= MAX_BYTES) {
            transactions.send(codec.encodedRecord(0, key, bytes));
            return;
        }
        if (bytes != null) {
            LOG.error("{} has {} bytes, too many for {}; it is left out", key, bytes.length, partition.topic());
        }
        transactions.send(partition, key, null);
    }
}
