package dev.pawl.bus;

import dev.pawl.domain.journal.Entry;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads the journal in the order that the engine applied it, by merging the shards' partitions on sequence number. It
 * ends about where the journal did when it was opened. Not thread-safe.
 */
public final class JournalReader implements Iterator<Entry>, AutoCloseable {
    private final JournalCursors cursors;
    private final Instant from;
    private final Instant to;
    private long first = 1;
    private @Nullable Entry next;

    private JournalReader(JournalCursors cursors, Instant from, Instant to) {
        this.cursors = cursors;
        this.from = from;
        this.to = to;
    }

    /** The entries stamped from {@code from} to {@code to}, both included. An absent bound is open. */
    public static JournalReader open(Bus bus, @Nullable Instant from, @Nullable Instant to) {
        List<TopicPartition> partitions = bus.partitions(Topic.JOURNAL);
        if (partitions.isEmpty()) {
            throw new BusException("there is no topic " + bus.name(Topic.JOURNAL) + " on this broker");
        }
        JournalCursors cursors = null;
        try {
            cursors = new JournalCursors(
                    bus,
                    Collections.nCopies(partitions.size(), 0L),
                    partition -> RawRecordReader.fromBeginning(bus, List.of(partition)));
            JournalReader reader = new JournalReader(
                    cursors,
                    Objects.requireNonNullElse(from, Instant.MIN),
                    Objects.requireNonNullElse(to, Instant.MAX));
            for (int shard = 0; shard < partitions.size(); shard++) {
                Long held = cursors.firstHeld(shard);
                reader.first = Math.max(
                        reader.first, held != null ? held : bus.start(partitions.get(shard)) > 0 ? Long.MAX_VALUE : 1);
            }
            return reader;
        } catch (RuntimeException e) {
            if (cursors != null) {
                cursors.close();
            }
            throw e instanceof KafkaException ? bus.trouble(e) : e;
        }
    }

    /**
     * The first entry that every partition still holds. Above 1, the start is gone and a replay would be partial; if
     * all has gone, it is {@link Long#MAX_VALUE}.
     */
    public long firstSequence() {
        return first;
    }

    @Override
    public boolean hasNext() {
        while (next == null) {
            Entry entry = cursors.next();
            if (entry == null) {
                return false;
            }
            next = isWanted(entry) ? entry : null;
        }
        return true;
    }

    @Override
    public Entry next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Entry entry = Objects.requireNonNull(next);
        next = null;
        return entry;
    }

    @Override
    public void close() {
        cursors.close();
    }

    private boolean isWanted(Entry entry) {
        return entry.sequence() >= first
                && !entry.time().isBefore(from)
                && !entry.time().isAfter(to);
    }
}
