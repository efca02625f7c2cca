package dev.pawl.engine;

import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Stamps;
import dev.pawl.bus.Tap;
import dev.pawl.bus.Topic;
import dev.pawl.bus.Transactions;
import dev.pawl.bus.UnrecoverableException;
import dev.pawl.codec.AvroFormat;
import dev.pawl.codec.Frame;
import dev.pawl.codec.Reject;
import dev.pawl.codec.Wire;
import dev.pawl.core.Round;
import dev.pawl.core.Shard;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A shard from its recovery until its first failure. Outputs, changelog and journal offset go in one transaction, which
 * opens only when pricing is done, so that a slow repricing holds up no reader. The store follows the commit.
 */
final class ShardRun implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ShardRun.class);
    private static final String OFFSET = "offset";
    private static final String FRAME = "frame";

    /** Each shard bounds its own use of these threads, and idle ones end by themselves. */
    private static final Executor SOLVERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "pawl-solver");
        thread.setDaemon(true);
        return thread;
    });

    private final Site site;
    private final int number;
    private final Transactions transactions;
    private final ShardStore store;
    private final String changelog;
    private final Shard shard;
    private final List<LifecycleEvent> lifecycle = new ArrayList<>();
    private final List<Reject> rejects = new ArrayList<>();
    private Checkpoint committed;
    private long offset;
    private long frame;
    private long repricings;

    /** Whether its state was an earlier release's, and has yet to be stored as this one's. */
    private boolean isUpgraded;

    private @Nullable ByteBuffer original;
    private @Nullable Instant firstSent;

    private ShardRun(Site site, int number, Transactions transactions, Recovery.Recovered recovered) {
        this.site = site;
        this.number = number;
        this.transactions = transactions;
        store = recovered.store();
        changelog = recovered.changelog();
        committed = recovered.checkpoint();
        offset = committed.get(OFFSET);
        frame = committed.get(FRAME);
        shard = Shard.restore(
                site.options().withReportsMarket(number == 0), new Outputs(), recovered.facts(), fresh -> {
                    isUpgraded = true;
                    return replay(fresh);
                });
    }

    /** Gives a shard the journal up to the last commit, unless its start has expired. */
    private boolean replay(Shard into) {
        long reached = 0;
        try (Tap tap = Tap.fromBeginning(site.bus(), List.of(own(Topic.JOURNAL)))) {
            for (List<ConsumerRecord<String, byte[]>> some = tap.next(); !some.isEmpty(); some = tap.next()) {
                for (ConsumerRecord<String, byte[]> record : some) {
                    Frame next = Topic.JOURNAL.decode(record.value());
                    if (reached == frame || next.number() != reached + 1) {
                        return reached == frame;
                    }
                    apply(next, into);
                    reached++;
                }
            }
        }
        return reached == frame;
    }

    private void apply(Frame next, Shard to) {
        for (Frame.Item item : next.items()) {
            if (item instanceof Frame.Delivered delivered) {
                original = delivered.original();
                to.apply(delivered.entry());
            } else if (item instanceof Frame.Passed passed) {
                to.pass(passed.sequence(), passed.time());
            }
        }
    }

    /** Fences the shard's earlier owners, and restores what they committed. */
    static ShardRun recover(Site site, int number) {
        Transactions transactions = new Transactions(site.bus(), "shard-" + number);
        Recovery.Recovered recovered = null;
        try {
            Path folder = site.folder().resolve("shard-" + number);
            recovered = new Recovery(site.bus(), number, site.shards(), folder).run();
            return new ShardRun(site, number, transactions, recovered);
        } catch (RuntimeException e) {
            if (recovered != null) {
                recovered.store().close();
            }
            transactions.close();
            throw e;
        }
    }

    /** The journal offset to read next. */
    long offset() {
        return offset;
    }

    void apply(ConsumerRecord<String, byte[]> record) {
        Frame next = Topic.JOURNAL.decode(record.value());
        if (next.number() != frame + 1) {
            throw new UnrecoverableException("the journal has a gap that cannot be bridged: frame " + (frame + 1)
                    + " is due, but " + record.topic() + " partition " + number + " has frame " + next.number()
                    + " at offset " + record.offset()
                    + ". Publish the events again from their source, under another topic.prefix");
        }
        apply(next, shard);
        frame = next.number();
        offset = record.offset() + 1;
        firstSent = firstSent != null ? firstSent : Stamps.sent(record.headers());
    }

    /** Commits a round of repricing, with at most {@code budget} valuations. */
    Round commit(int budget) {
        Round round = shard.round(budget, System::nanoTime, SOLVERS);
        boolean advanced = frame != committed.get(FRAME);

        send(Topic.LIFECYCLE, lifecycle, LifecycleEvent::tradeId, Wire.LIFECYCLE);
        send(Topic.VALUATIONS, round.valuations(), Valuation::tradeId, Wire.VALUATION);
        send(Topic.TOTALS, round.totals(), Summing::keyOf, Wire.BOOK_TOTAL);
        for (Reject reject : rejects) {
            transactions.send(site.bus().partition(Topic.REJECTS, 0), null, Wire.REJECT.encode(reject));
        }
        if (advanced || !round.totals().isEmpty()) {
            Checkpoint progress = Progress.write(round.reflected(), Checkpoint.start(site.shards()));
            transactions.send(own(Topic.TOTALS), Checkpoint.KEY, progress.encode());
        }
        if (advanced || isUpgraded) {
            isUpgraded = false;
            commitWithState();
        } else {
            transactions.commit();
        }
        measure(round);
        lifecycle.clear();
        rejects.clear();
        return round;
    }

    @Override
    public void close() {
        store.close();
        transactions.close();
    }

    private void commitWithState() {
        Changes<Fact> changes = shard.drainChanges();
        Map<String, byte @Nullable []> records = new LinkedHashMap<>();
        changes.written().forEach(fact -> records.put(fact.key(), Wire.FACT.encode(fact)));
        changes.deleted().forEach(key -> records.put(key, null));
        TopicPartition state = own(Topic.STATE);
        records.forEach((key, value) -> transactions.send(state, key, value));

        committed = committed.with(OFFSET, offset).with(FRAME, frame);
        long at = transactions.commit(state, committed);
        site.afterCommit().run();
        records.put(Checkpoint.KEY, committed.encode());
        store.write(records, new ShardStore.Mark(changelog, at, Instant.now()));
    }

    private <T> void send(Topic<T> topic, List<T> values, Function<T, String> key, AvroFormat<T> format) {
        TopicPartition partition = own(topic);
        values.forEach(value -> transactions.send(partition, key.apply(value), format.encode(value)));
    }

    private TopicPartition own(Topic<?> topic) {
        return site.bus().partition(topic, number);
    }

    private void measure(Round round) {
        EngineMeters meters = site.meters();
        meters.repricings.increment((double) (round.stats().repricings() - repricings));
        repricings = round.stats().repricings();
        meters.valuations.increment(round.valuations().size());
        meters.rejects.increment(rejects.size());
        if (firstSent != null) {
            meters.latency.record(Duration.between(firstSent, Instant.now()));
            firstSent = null;
        }
    }

    private final class Outputs implements Shard.Listener {
        private Deadline nextWarning = Deadline.after(Duration.ZERO);

        @Override
        public void lifecycle(LifecycleEvent event) {
            lifecycle.add(event);
        }

        @Override
        public void rejected(Entry entry, Rejection rejection) {
            rejects.add(new Reject(rejection, original));
        }

        @Override
        public void suspectTick(Entry entry, String why) {
            // A broken feed sends thousands, which the metric counts.
            if (nextWarning.hasPassed()) {
                nextWarning = Deadline.after(Duration.ofSeconds(10));
                noted(entry, why);
            }
        }

        @Override
        public void noted(Entry entry, String note) {
            LOG.warn("{}: {}", entry.origin(), note);
        }
    }
}
