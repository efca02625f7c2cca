package dev.pawl.engine;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Leadership;
import dev.pawl.bus.Tap;
import dev.pawl.bus.Topic;
import dev.pawl.bus.Transactions;
import dev.pawl.codec.Wire;
import dev.pawl.domain.result.BookTotal;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The active books role. It keeps no state of its own: each term reads the compacted totals afresh. It publishes when
 * the slowest shard has moved on, so that a tick shows in one step and not shard by shard.
 */
final class Summing implements Leadership.Term {
    private static final Duration IDLE = Duration.ofMillis(100);
    private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);

    /** How long a slow or absent shard may hold back the others' news. */
    private static final Duration PATIENCE = Duration.ofMillis(200);

    private final int shards;
    private final Transactions transactions;
    private final TopicPartition books;
    private final Counter counter;
    private final Tap tap;
    private final BookSums sums;
    private long published = -1;
    private @Nullable Deadline overdue;

    Summing(Bus bus, int shards, Transactions transactions, Counter counter) {
        this.counter = counter;
        this.shards = shards;
        this.transactions = transactions;
        books = bus.partition(Topic.BOOKS, 0);
        sums = new BookSums(shards);
        tap = Tap.fromBeginning(bus, bus.partitions(Topic.TOTALS));
    }

    static String keyOf(BookTotal total) {
        return total.currency() + "/" + total.book();
    }

    @Override
    public void step() {
        tap.poll(IDLE).forEach(this::take);
        if (!tap.caughtUp()) {
            return;
        }
        if (overdue == null && sums.hasNews()) {
            overdue = Deadline.after(PATIENCE);
        }
        long sequence = sums.sequence();
        if (sequence > published || (overdue != null && overdue.hasPassed())) {
            List<BookTotal> totals = sums.drain();
            totals.forEach(total -> transactions.send(books, datedKeyOf(total), Wire.BOOK_TOTAL.encode(total)));
            transactions.commit();
            counter.increment(totals.size());
            published = Math.max(published, sequence);
            overdue = null;
        }
    }

    @Override
    public void close() {
        tap.close();
    }

    /** With the end of its quarter hour in the key, compaction leaves a thinned history that has every day's close. */
    private static String datedKeyOf(BookTotal total) {
        long quarter = Math.floorDiv(total.time().minusNanos(1).getEpochSecond(), QUARTER_HOUR.toSeconds());
        return keyOf(total) + "@" + Instant.EPOCH.plus(QUARTER_HOUR.multipliedBy(quarter + 1));
    }

    private void take(ConsumerRecord<String, byte[]> record) {
        if (Checkpoint.KEY.equals(record.key())) {
            sums.committed(record.partition(), Progress.read(Checkpoint.decode(record.value(), shards)));
        } else {
            sums.offer(record.partition(), Topic.TOTALS.decode(record.value()));
        }
    }
}
