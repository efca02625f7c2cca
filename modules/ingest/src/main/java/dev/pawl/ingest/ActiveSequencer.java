package dev.pawl.ingest;

import dev.pawl.bus.Bus;
import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.PawlHeaders;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.codec.Frame;
import dev.pawl.codec.Reject;
import dev.pawl.codec.Wire;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.state.IntakeFact;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * The sequencer while it is leader: merges the input topics into the journal, a batch at a time. Each batch's frames,
 * rejects, state changes and input offsets commit in one transaction.
 */
final class ActiveSequencer implements LeaderElection.Term {
    private static final Duration IDLE = Duration.ofMillis(100);
    private static final Origin WALL_CLOCK = new Origin.Generated("the wall clock");

    private final Bus bus;
    private final TransactionalWriter transactions;
    private final SequencerMeters meters;
    private final ChangelogWriter<IntakeFact> changelog;
    private final Duration interval;
    private final Duration margin;
    private final @Nullable Duration wallClockDelay;
    private final Intake intake;
    private final FrameBuilder frameBuilder;
    private final InputConsumer inputs;
    private final TopicCodec<Event> events;
    private final TopicCodec<Reject> rejects;
    private Checkpoint checkpoint;
    private Deadline nextCommit = Deadline.after(Duration.ZERO);
    private Instant firstSent = Instant.EPOCH;

    ActiveSequencer(Bus bus, int shards, TransactionalWriter transactions, SequencerMeters meters) {
        this.bus = bus;
        this.transactions = transactions;
        this.meters = meters;
        events = bus.codec(Topic.MARKET);
        rejects = bus.codec(Topic.REJECTS);
        TopicPartition partition = bus.partition(Topic.INTAKE, 0);
        interval = bus.config().get(Setting.COMMIT_INTERVAL);
        margin = bus.config().get(Setting.FUTURE_MARGIN);
        wallClockDelay = bus.config().given(Setting.WALL_CLOCK).orElse(null);

        Map<String, byte[]> stored = new HashMap<>();
        long base = ChangelogWriter.baseOf(bus, partition);
        ChangelogWriter.requireRetained(bus, partition, base);
        try (RawRecordReader reader = RawRecordReader.from(bus, partition, base)) {
            reader.catchUp(record -> stored.compute(record.key(), (key, old) -> record.value()));
        }
        byte[] last = stored.remove(Checkpoint.KEY);
        checkpoint = last == null ? Checkpoint.start(shards) : Checkpoint.decode(last, shards);
        intake = Intake.restore(
                stored.values().stream().map(Topic.INTAKE::decode).toList());
        changelog = new ChangelogWriter<>(bus, partition, checkpoint, Wire.INTAKE_FACT, intake::facts, stored.size());
        frameBuilder = new FrameBuilder(shards, checkpoint, this::send);
        inputs = new InputConsumer(bus, checkpoint);
    }

    @Override
    public void step() {
        // A commit costs far more than an event, so events gather between commits. One that comes alone goes at once.
        nextCommit.await();
        inputs.fetch(IDLE);
        Deadline paced = Deadline.after(interval);
        Instant now = Instant.now();
        Instant due = wallClockDue(now);
        if (!inputs.isEmpty() || due != null) {
            inputs.refreshEnds();
        }

        long before = intake.sequence();
        MergeBatch batch = new MergeBatch(inputs.buffers(), events::decode, intake, frameBuilder::clock, now, margin);
        batch.rejects().addAll(inputs.takeNotices());
        batch.admit(entry -> {
            firstSent = batch.firstSent();
            frameBuilder.add(entry, batch.original(entry));
        });
        long admitted = intake.sequence() - before;
        if (due != null && inputs.lag() == 0 && due.isAfter(frameBuilder.clock())) {
            firstSent = batch.firstSent();
            frameBuilder.add(intake.admit(new Input(Clock.at(due), WALL_CLOCK)).orElseThrow(), null);
        }
        batch.rejects().forEach(reject -> transactions.send(rejects.record(0, null, reject)));

        Checkpoint reached = inputs.withOffsets(frameBuilder.finish(checkpoint));
        if (!reached.equals(checkpoint)) {
            checkpoint = changelog
                    .commit(transactions, intake.drainChanges(), reached)
                    .checkpoint();
            meters.events.increment((double) (intake.sequence() - before));
            meters.duplicates.increment((double) (batch.taken() - admitted));
            meters.rejects.increment(batch.rejects().size());
            nextCommit = batch.isFull() ? nextCommit : paced;
        }
        meters.lag.set(inputs.lag());
    }

    @Override
    public void close() {
        meters.lag.set(0);
        inputs.close();
    }

    /** The event time that the wall clock has reached; null if that is not followed, or the feed is already there. */
    private @Nullable Instant wallClockDue(Instant now) {
        Instant due = wallClockDelay == null ? null : now.minus(wallClockDelay).truncatedTo(ChronoUnit.SECONDS);
        return due != null && due.isAfter(frameBuilder.clock()) ? due : null;
    }

    private void send(int shard, Frame frame) {
        ProducerRecord<String, byte[]> record =
                new ProducerRecord<>(bus.name(Topic.JOURNAL), shard, null, Wire.FRAME.encode(frame));
        PawlHeaders.sent(record.headers(), firstSent);
        transactions.send(record);
    }
}
