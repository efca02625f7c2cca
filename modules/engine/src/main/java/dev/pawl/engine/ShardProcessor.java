package dev.pawl.engine;

import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.PawlHeaders;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.bus.UnrecoverableException;
import dev.pawl.codec.Frame;
import dev.pawl.codec.Reject;
import dev.pawl.codec.Wire;
import dev.pawl.core.Mark;
import dev.pawl.core.Round;
import dev.pawl.core.Shard;
import dev.pawl.core.repricing.ShardBookTotal;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs one shard against Kafka, from recovery until the first failure. Outputs, changelog and journal offset go in one
 * transaction, which opens only when pricing is done, so that slow repricing holds up no reader. The RocksDB store is
 * written after the commit.
 */
final class ShardProcessor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ShardProcessor.class);

    private static final String FRAME = "frame";

    /** Each shard bounds its own use of these threads, and idle ones end by themselves. */
    private static final Executor SOLVERS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "pawl-solver");
        thread.setDaemon(true);
        return thread;
    });

    private final EngineContext engine;
    private final int number;
    private final TransactionalWriter transactions;
    private final ShardStore store;
    private final String changelog;
    private final Shard shard;
    private final ChangelogWriter<Fact> state;
    private final TotalsTopic totals;
    private final FrameQueue frameQueue = new FrameQueue();
    private final List<Valuation> valuations = new ArrayList<>();
    private final List<ShardBookTotal> parts = new ArrayList<>();
    private final List<LifecycleEvent> lifecycle = new ArrayList<>();
    private final List<String> forgotten = new ArrayList<>();
    private final List<Reject> rejects = new ArrayList<>();
    private Checkpoint committed;
    private long offset;
    private long frame;
    private long repricings;
    private long appliedBytes;

    /** Whether the state was written by an earlier release, and has yet to be stored in this release's form. */
    private boolean isUpgraded;

    private @Nullable ByteBuffer original;

    private ShardProcessor(
            EngineContext engine, int number, TransactionalWriter transactions, ShardRecovery.Recovered recovered) {
        this.engine = engine;
        this.number = number;
        this.transactions = transactions;
        store = recovered.store();
        changelog = recovered.changelog();
        committed = recovered.checkpoint();
        offset = committed.get(Checkpoint.JOURNAL_OFFSET);
        frame = committed.get(FRAME);
        shard = Shard.restore(
                engine.options().withReportsMarket(number == 0), new Outputs(), recovered.facts(), fresh -> {
                    isUpgraded = true;
                    return replay(fresh);
                });
        state = new ChangelogWriter<>(
                engine.bus(),
                partitionOf(Topic.STATE),
                committed,
                Wire.FACT,
                shard::facts,
                recovered.facts().size());
        totals = new TotalsTopic(engine.bus(), number, engine.shards());
        if (isUpgraded) {
            deleteForgottenValuations();
        }
    }

    /** The first release left a trade's last valuation on the topic after the shard had dropped the trade. */
    private void deleteForgottenValuations() {
        Set<String> keys = new TreeSet<>();
        try (RawRecordReader reader =
                RawRecordReader.fromBeginning(engine.bus(), List.of(partitionOf(Topic.VALUATIONS)))) {
            reader.catchUp(record -> keys.add(record.key()));
        }
        shard.tradeIds().forEach(keys::remove);
        forgotten.addAll(keys);
    }

    /** Replays the journal up to the last commit. Returns false if it cannot, as when its start has expired. */
    private boolean replay(Shard into) {
        long reached = 0;
        try (RawRecordReader reader =
                RawRecordReader.fromBeginning(engine.bus(), List.of(partitionOf(Topic.JOURNAL)))) {
            for (List<ConsumerRecord<String, byte[]>> some = reader.next(); !some.isEmpty(); some = reader.next()) {
                for (ConsumerRecord<String, byte[]> record : some) {
                    Frame next = Topic.JOURNAL.decode(record.value());
                    if (reached == frame || next.number() != reached + 1) {
                        return reached == frame;
                    }
                    next.items().forEach(item -> apply(item, into));
                    reached++;
                }
            }
        }
        return reached == frame;
    }

    private void apply(Frame.Item item, Shard to) {
        original = item instanceof Frame.Delivered delivered ? delivered.original() : null;
        item.applyTo(to::apply, to::pass);
    }

    /** Fences the shard's earlier owners, and restores what they committed. */
    static ShardProcessor recover(EngineContext engine, int number) {
        List.of(Topic.VALUATIONS, Topic.LIFECYCLE, Topic.REJECTS)
                .forEach(topic -> engine.bus().codec(topic).registered());
        TransactionalWriter transactions = new TransactionalWriter(engine.bus(), "shard-" + number);
        ShardRecovery.Recovered recovered = null;
        try {
            Path folder = engine.folder().resolve("shard-" + number);
            recovered = new ShardRecovery(engine.bus(), number, engine.shards(), folder).run();
            return new ShardProcessor(engine, number, transactions, recovered);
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

    /** Takes in a frame for the next commit. */
    void receive(ConsumerRecord<String, byte[]> record) {
        Frame next = Topic.JOURNAL.decode(record.value());
        long due = frame + frameQueue.size() + 1;
        if (next.number() != due) {
            throw new UnrecoverableException("the journal has a gap that cannot be bridged: frame " + due
                    + " is due, but " + record.topic() + " partition " + number + " has frame " + next.number()
                    + " at offset " + record.offset()
                    + ". Publish the events again from their source, under another topic.prefix");
        }
        frameQueue.add(new FrameQueue.Received(
                next, record.offset(), record.serializedValueSize(), PawlHeaders.sent(record.headers())));
    }

    boolean hasFrames() {
        return frameQueue.size() > 0;
    }

    /** The bytes of the frames that the last commit applied. */
    long appliedBytes() {
        return appliedBytes;
    }

    /**
     * Applies the frames received, and commits them with a round of repricing and at most {@code budget} valuations.
     */
    Round commit(int budget) {
        boolean needsAll = totals.needsAll();
        if (needsAll) {
            shard.repeatTotals();
            shard.requestTotals(0);
        }
        List<FrameQueue.Received> applied = frameQueue.apply(shard, item -> apply(item, shard), () -> round(0));
        appliedBytes = 0;
        for (FrameQueue.Received each : applied) {
            frame = each.frame().number();
            offset = each.offset() + 1;
            appliedBytes += each.bytes();
        }
        Round round = round(budget);
        boolean hasChanged = !applied.isEmpty() || isUpgraded;
        Changes<Fact> changes = hasChanged ? shard.drainChanges() : new Changes<>(List.of(), List.of());
        sendResults(changes);
        if (hasChanged || needsAll || !parts.isEmpty()) {
            totals.send(transactions, parts, new Mark(shard.sequence(), shard.clock()));
        }
        if (hasChanged) {
            isUpgraded = false;
            commitWithState(changes);
        } else {
            transactions.commit();
        }
        measure(round, applied.isEmpty() ? null : applied.get(0).sent());
        List.of(lifecycle, rejects, valuations, parts, forgotten).forEach(List::clear);
        return round;
    }

    @Override
    public void close() {
        shard.cancelSolves();
        store.close();
        transactions.close();
    }

    private Round round(int budget) {
        Round round = shard.round(budget, System::nanoTime, SOLVERS);
        valuations.addAll(round.valuations());
        parts.addAll(round.parts());
        return round;
    }

    private void sendResults(Changes<Fact> changes) {
        TopicCodec<LifecycleEvent> steps = engine.bus().codec(Topic.LIFECYCLE);
        TopicCodec<Valuation> values = engine.bus().codec(Topic.VALUATIONS);
        lifecycle.forEach(event -> transactions.send(steps.record(number, event.tradeId(), event)));
        forgotten.forEach(tradeId -> transactions.send(partitionOf(Topic.VALUATIONS), tradeId, null));
        valuations.forEach(each -> transactions.send(
                values.encodedRecord(number, each.tradeId(), SizeLimitedEncoder.encode(each, values::encode))));
        String prefix = TradeFacts.keyOf("");
        changes.deleted().stream()
                .filter(key -> key.startsWith(prefix))
                .forEach(key -> transactions.send(partitionOf(Topic.VALUATIONS), key.substring(prefix.length()), null));
        rejects.forEach(
                reject -> transactions.send(engine.bus().codec(Topic.REJECTS).record(0, null, reject)));
    }

    private void commitWithState(Changes<Fact> changes) {
        ChangelogWriter.Commit commit = state.commit(
                transactions,
                changes,
                committed.with(Checkpoint.JOURNAL_OFFSET, offset).with(FRAME, frame));
        committed = commit.checkpoint();
        engine.afterCommit().run();
        store.write(commit.records(), new ShardStore.Position(changelog, commit.offset(), Instant.now()));
    }

    private TopicPartition partitionOf(Topic<?> topic) {
        return engine.bus().partition(topic, number);
    }

    private void measure(Round round, @Nullable Instant firstSent) {
        EngineMeters meters = engine.meters();
        meters.repricings.increment((double) (round.stats().repricings() - repricings));
        repricings = round.stats().repricings();
        meters.valuations.increment(valuations.size());
        meters.rejects.increment(rejects.size());
        if (firstSent != null) {
            meters.latency.record(Duration.between(firstSent, Instant.now()));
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
