package dev.pawl.bus;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads a topic's committed records, decoded, each partition in order. It waits for a topic that does not exist yet,
 * and rides out a broker's restart. Not thread-safe.
 */
public final class Follower<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final Duration RETRY_INTERVAL = Duration.ofMillis(200);

    private final Bus bus;
    private final Topic<T> topic;
    private @Nullable RawRecordReader reader;
    private int partitions;

    private Follower(Bus bus, Topic<T> topic, BiFunction<Bus, List<TopicPartition>, RawRecordReader> opener) {
        this.bus = bus;
        this.topic = topic;
        attach(opener);
    }

    public static <T> Follower<T> fromBeginning(Bus bus, Topic<T> topic) {
        return new Follower<>(bus, topic, RawRecordReader::fromBeginning);
    }

    static <T> Follower<T> fromBases(Bus bus, Topic<T> topic) {
        return new Follower<>(bus, topic, RawRecordReader::fromBases);
    }

    /** Opens a follower that sees every record committed after this call returns. */
    public static <T> Follower<T> fromNow(Bus bus, Topic<T> topic) {
        return new Follower<>(bus, topic, RawRecordReader::fromNow);
    }

    /** The records that have arrived, waiting at most {@code wait} for the first. */
    public List<T> poll(Duration wait) {
        List<T> values = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : records(wait)) {
            if (record.value() != null && !topic.isCheckpoint(record.key())) {
                try {
                    values.add(bus.decode(topic, record));
                } catch (UnrecoverableException e) {
                    LOG.warn("skipped offset {}: {}", record.offset(), e.getMessage());
                }
            }
        }
        return values;
    }

    /** Whether polls have returned all that the topic held when the follower was opened. */
    public boolean caughtUp() {
        try {
            return reader == null || reader.caughtUp();
        } catch (TimeoutException brokerAway) {
            return false;
        }
    }

    /** A measure of progress that grows with every offset read, even one that yields no record. Internal. */
    public long position() {
        try {
            return reader == null ? 0 : reader.position();
        } catch (TimeoutException brokerAway) {
            return 0;
        }
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
    }

    int partitions() {
        return partitions;
    }

    Iterable<ConsumerRecord<String, byte[]>> records(Duration wait) {
        if (reader == null) {
            Deadline.after(wait.compareTo(RETRY_INTERVAL) < 0 ? wait : RETRY_INTERVAL)
                    .await();
            attach(RawRecordReader::fromBeginning);
            return List.of();
        }
        try {
            return reader.poll(wait);
        } catch (InterruptException e) {
            throw e;
        } catch (KafkaException e) {
            throw bus.trouble(e);
        }
    }

    private void attach(BiFunction<Bus, List<TopicPartition>, RawRecordReader> opener) {
        List<TopicPartition> found = bus.partitions(topic);
        partitions = found.size();
        try {
            reader = found.isEmpty() ? null : opener.apply(bus, found);
        } catch (KafkaException e) {
            throw bus.trouble(e);
        }
    }
}
