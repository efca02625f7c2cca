package dev.pawl.engine;

import dev.pawl.bus.Bus;
import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.PawlHeaders;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.domain.result.BookTotal;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The books role while it is leader: reads the shards' subtotals, and publishes each book's total. It stores no state:
 * the end of the books topic says what has been published, and where to resume in the totals topic.
 */
final class ActiveBooksRole implements LeaderElection.Term {
    private static final Duration IDLE = Duration.ofMillis(100);
    private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);

    /** A header on each commit's last total. It holds each shard's offset in the totals topic to resume from. */
    private static final String RESUME = "pawl.resume";

    private static final int TAIL = 4_000;

    private final int shards;
    private final TransactionalWriter transactions;
    private final TopicCodec<BookTotal> codec;
    private final Counter counter;
    private final AtomicLong lagMillis;
    private final RawRecordReader totalsReader;
    private final BookTotalMerger merger;
    private final long[] bases;

    /** By book, the journal sequence of its last published total. No total with a lower one may follow. */
    private final Map<String, Long> published = new HashMap<>();

    /** The same limit for books that were not found at the end of the topic. */
    private long publishedFloor;

    ActiveBooksRole(Bus bus, int shards, TransactionalWriter transactions, Counter counter, AtomicLong lagMillis) {
        this.counter = counter;
        this.shards = shards;
        this.transactions = transactions;
        this.lagMillis = lagMillis;
        codec = bus.codec(Topic.BOOKS).registered();
        TopicPartition books = bus.partition(Topic.BOOKS, 0);
        merger = new BookTotalMerger(shards, System::nanoTime);
        bases = new long[shards];
        Arrays.fill(bases, Long.MAX_VALUE);
        try (RawRecordReader tail = RawRecordReader.tail(bus, books, TAIL)) {
            tail.catchUp(record -> restorePublished(bus, record));
        }
        publishedFloor = bus.end(books) <= TAIL
                ? 0
                : published.values().stream().min(Long::compare).orElse(0L);
        Map<TopicPartition, Long> starts = new HashMap<>();
        for (int shard = 0; shard < shards; shard++) {
            TopicPartition partition = bus.partition(Topic.TOTALS, shard);
            bases[shard] = Math.min(bases[shard], ChangelogWriter.baseOf(bus, partition));
            starts.put(partition, bases[shard]);
        }
        totalsReader = RawRecordReader.from(bus, starts);
    }

    @Override
    public void step() {
        totalsReader.poll(IDLE).forEach(this::onShardRecord);
        if (totalsReader.caughtUp()) {
            publish(unpublished(merger.drain()));
            lagMillis.set(merger.lag().toMillis());
        }
    }

    @Override
    public void close() {
        lagMillis.set(0);
        totalsReader.close();
    }

    private List<BookTotal> unpublished(List<BookTotal> totals) {
        Map<String, BookTotal> latest = new HashMap<>();
        totals.forEach(total -> latest.put(TotalsTopic.keyOf(total), total));
        return totals.stream()
                .filter(total -> {
                    String key = TotalsTopic.keyOf(total);
                    Long last = published.get(key);
                    // A published sequence beyond the shards' journal comes from topics that have since been replaced.
                    return last == null
                            ? total.sequence() > publishedFloor || total.equals(latest.get(key))
                            : total.sequence() >= last || last > merger.sequence();
                })
                .toList();
    }

    private void publish(List<BookTotal> totals) {
        for (int i = 0; i < totals.size(); i++) {
            BookTotal total = totals.get(i);
            ProducerRecord<String, byte[]> record =
                    codec.encodedRecord(0, datedKeyOf(total), SizeLimitedEncoder.encode(total, codec::encode));
            if (i == totals.size() - 1) {
                PawlHeaders.add(record.headers(), RESUME, bases);
            }
            transactions.send(record);
            published.put(TotalsTopic.keyOf(total), total.sequence());
        }
        transactions.commit();
        counter.increment(totals.size());
    }

    /** With the end of its quarter hour in the key, compaction leaves a thinned history that has every day's close. */
    private static String datedKeyOf(BookTotal total) {
        long quarter = Math.floorDiv(total.time().minusNanos(1).getEpochSecond(), QUARTER_HOUR.toSeconds());
        return TotalsTopic.keyOf(total) + "@" + Instant.EPOCH.plus(QUARTER_HOUR.multipliedBy(quarter + 1));
    }

    private void restorePublished(Bus bus, ConsumerRecord<String, byte[]> record) {
        if (record.value() != null) {
            BookTotal total = bus.decode(Topic.BOOKS, record);
            published.put(TotalsTopic.keyOf(total), total.sequence());
        }
        long[] resume = PawlHeaders.numbers(record.headers(), RESUME, shards);
        if (resume != null) {
            System.arraycopy(resume, 0, bases, 0, shards);
        }
    }

    private void onShardRecord(ConsumerRecord<String, byte[]> record) {
        if (Checkpoint.KEY.equals(record.key())) {
            TotalsTopic.Progress progress = TotalsTopic.progress(Checkpoint.decode(record.value(), shards));
            merger.committed(record.partition(), progress.reached(), progress.isWhole());
            // A close that one shard has priced and another has not must be read again after a restart.
            if (progress.base() > bases[record.partition()]
                    && totalsReader.caughtUp()
                    && merger.lag().toSeconds() == 0) {
                bases[record.partition()] = progress.base();
            }
        } else {
            merger.offer(record.partition(), TotalsTopic.part(record));
        }
    }
}
