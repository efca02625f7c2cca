package dev.pawl.bus;

import dev.pawl.codec.Frame;
import dev.pawl.domain.journal.Entry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Internal. Merges the journal's partitions on sequence number, from given offsets on. Not thread-safe. */
public final class JournalCursors implements AutoCloseable {
    private final List<Cursor> cursors = new ArrayList<>();
    private @Nullable Instant sent;

    /** @param offsets where to start in each shard's partition; one that has expired falls back on the earliest */
    public JournalCursors(Bus bus, List<Long> offsets) {
        this(bus, offsets, partition -> RawRecordReader.from(bus, partition, offsets.get(partition.partition())));
    }

    JournalCursors(Bus bus, List<Long> offsets, Function<TopicPartition, RawRecordReader> opener) {
        try {
            for (int shard = 0; shard < offsets.size(); shard++) {
                cursors.add(new Cursor(opener.apply(bus.partition(Topic.JOURNAL, shard)), offsets.get(shard)));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The next entry, if it comes within {@code wait}. */
    public @Nullable Entry poll(Duration wait) {
        return next(records -> records.poll(wait));
    }

    /** The next entry, unless all that the journal held at the start have been returned. */
    @Nullable
    Entry next() {
        return next(RawRecordReader::next);
    }

    /** Where to start again so as to miss no entry that has yet to be returned. Some others may come twice. */
    public List<Long> offsets() {
        return cursors.stream().map(Cursor::offset).toList();
    }

    /** When the sequencer sent the last entry returned. */
    public @Nullable Instant sent() {
        return sent;
    }

    /** The first sequence number that a partition still holds, if its start has gone; otherwise 1. Absent if it is empty. */
    @Nullable
    Long firstHeld(int shard) {
        Cursor cursor = cursors.get(shard);
        Fetched head = cursor.peek(RawRecordReader::next);
        return head == null ? null : Long.valueOf(cursor.isTruncated ? head.item.sequence() : 1);
    }

    @Override
    public void close() {
        cursors.forEach(cursor -> cursor.records.close());
    }

    private @Nullable Entry next(Fetch fetch) {
        while (true) {
            long least = Long.MAX_VALUE;
            for (Cursor cursor : cursors) {
                Fetched head = cursor.peek(fetch);
                if (head == null) {
                    // Every partition has an item for each batch's last entry, so no complete batch is left.
                    return null;
                }
                least = Math.min(least, head.item.sequence());
            }
            Entry entry = null;
            for (Cursor cursor : cursors) {
                Deque<Fetched> items = cursor.items;
                Fetched head = items.element().item.sequence() == least ? items.remove() : null;
                if (head != null && head.item instanceof Frame.Delivered delivered) {
                    entry = delivered.entry();
                    sent = head.sent;
                }
            }
            if (entry != null) {
                return entry;
            }
        }
    }

    private interface Fetch {
        Iterable<ConsumerRecord<String, byte[]>> from(RawRecordReader records);
    }

    private record Fetched(
            Frame.Item item, long offset, @Nullable Instant sent) {}

    /** The reader of one partition, and the items that it has fetched ahead. */
    private static final class Cursor {
        final RawRecordReader records;
        final Deque<Fetched> items = new ArrayDeque<>();
        boolean isTruncated;
        private long frame;
        private long end;

        Cursor(RawRecordReader records, long start) {
            this.records = records;
            end = start;
        }

        @Nullable
        Fetched peek(Fetch fetch) {
            if (items.isEmpty()) {
                fetch.from(records).forEach(this::add);
            }
            return items.peek();
        }

        long offset() {
            return items.isEmpty() ? end : items.element().offset;
        }

        private void add(ConsumerRecord<String, byte[]> record) {
            Frame read = Topic.JOURNAL.decode(record.value());
            if (frame == 0) {
                isTruncated = read.number() > 1;
            } else if (read.number() != frame + 1) {
                throw new BusException("partition " + record.partition() + " of the journal goes from frame " + frame
                        + " to frame " + read.number());
            }
            frame = read.number();
            end = record.offset() + 1;
            Instant sent = PawlHeaders.sent(record.headers());
            read.items().forEach(item -> items.add(new Fetched(item, record.offset(), sent)));
        }
    }
}
