package dev.pawl.engine;

import dev.pawl.bus.Bus;
import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.PawlHeaders;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.codec.Wire;
import dev.pawl.core.Mark;
import dev.pawl.core.repricing.ShardBookTotal;
import dev.pawl.domain.result.BookTotal;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Writes and parses the totals topic, which holds each shard's subtotals of its books. A checkpoint ends each commit.
 */
final class TotalsTopic {
    private static final String HEADER = "pawl.part";
    private static final String WHOLE = "whole";

    /**
     * The end of a shard's commit.
     *
     * @param reached the last entry that the shard had applied
     * @param isWhole whether the commit names every book that the shard has trades in
     * @param base the offset of the last such commit, from which a reader may start
     */
    record Progress(Mark reached, boolean isWhole, long base) {}

    private final Bus bus;
    private final TopicPartition partition;
    private final int shards;
    private long base = -1;
    private long written;
    private int books;

    TotalsTopic(Bus bus, int shard, int shards) {
        this.bus = bus;
        this.shards = shards;
        partition = bus.partition(Topic.TOTALS, shard);
    }

    static String keyOf(BookTotal total) {
        return total.currency() + "/" + total.book();
    }

    /** Whether the next commit must name every book, so that the books role need not read further back. */
    boolean needsAll() {
        return base < 0 || ChangelogWriter.needsRewrite(written, books);
    }

    void send(TransactionalWriter transactions, List<ShardBookTotal> parts, Mark reached) {
        boolean isWhole = needsAll();
        if (isWhole) {
            base = bus.end(partition);
            written = 0;
            books = parts.size();
        }
        for (ShardBookTotal part : parts) {
            // A separate key keeps compaction from dropping the last close while the books role is down.
            String key = keyOf(part.total()) + (part.isClose() ? "\nclose" : "");
            ProducerRecord<String, byte[]> record = new ProducerRecord<>(
                    partition.topic(),
                    partition.partition(),
                    key,
                    SizeLimitedEncoder.encode(part.total(), Wire.BOOK_TOTAL::encode));
            PawlHeaders.add(
                    record.headers(),
                    HEADER,
                    part.isKnown() ? 1 : 0,
                    part.isClose() ? 1 : 0,
                    part.previous(),
                    part.previousUntil());
            transactions.send(record);
        }
        Instant clock = reached.clock();
        Checkpoint checkpoint = Checkpoint.start(shards)
                .with("sequence", reached.sequence())
                .with("second", clock.getEpochSecond())
                .with("nano", clock.getNano())
                .with(WHOLE, isWhole ? 1 : 0)
                .with(ChangelogWriter.BASE, base);
        transactions.send(partition, Checkpoint.KEY, checkpoint.encode());
        written += parts.size() + 2;
    }

    static Progress progress(Checkpoint checkpoint) {
        Instant clock = Instant.ofEpochSecond(checkpoint.get("second"), checkpoint.get("nano"));
        return new Progress(
                new Mark(checkpoint.get("sequence"), clock),
                checkpoint.get(WHOLE) == 1,
                checkpoint.get(ChangelogWriter.BASE));
    }

    /** Parses a subtotal. One from the first release has no header. */
    static ShardBookTotal part(ConsumerRecord<String, byte[]> record) {
        BookTotal total = Topic.TOTALS.decode(record.value());
        long[] marks = PawlHeaders.numbers(record.headers(), HEADER, 4);
        return marks == null
                ? new ShardBookTotal(total, true, false, -1, 0)
                : new ShardBookTotal(total, marks[0] == 1, marks[1] == 1, marks[2], marks[3]);
    }
}
