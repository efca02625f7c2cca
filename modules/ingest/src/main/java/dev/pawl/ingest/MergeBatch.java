package dev.pawl.ingest;

import dev.pawl.bus.Durations;
import dev.pawl.bus.Setting;
import dev.pawl.codec.Reject;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Merge;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One batch of the merge of the input partitions, earliest event first. It ends when a buffer is empty but its
 * partition has more on the broker, since that record might be the earliest. Events are chosen one at a time, because
 * one may change the calendar that gives the next its time.
 */
final class MergeBatch {
    private static final long FULL_BYTES = 4 << 20;

    private final Collection<PartitionBuffer> buffers;
    private final Function<ConsumerRecord<String, byte[]>, Event> decoder;
    private final Intake intake;
    private final Supplier<Instant> clock;
    private final Instant now;
    private final Duration margin;
    private final Instant latest;
    private final List<Reject> rejects = new ArrayList<>();
    private final IdentityHashMap<Origin, byte[]> originals = new IdentityHashMap<>();
    private long firstSent;
    private long bytes;
    private int taken;
    private @Nullable PartitionBuffer chosen;

    MergeBatch(
            Collection<PartitionBuffer> buffers,
            Function<ConsumerRecord<String, byte[]>, Event> decoder,
            Intake intake,
            Supplier<Instant> clock,
            Instant now,
            Duration margin) {
        this.clock = clock;
        this.buffers = buffers;
        this.decoder = decoder;
        this.intake = intake;
        this.now = now;
        this.margin = margin;
        latest = now.plus(margin);
        firstSent = now.toEpochMilli();
    }

    /**
     * Passes the batch's entries to {@code journal}. Neighbours of equal time are sorted by kind, unless their
     * publisher has numbered them.
     */
    void admit(Consumer<Entry> journal) {
        for (InputRecord next = peek(); next != null; next = peek()) {
            if (next.order() != null) {
                intake.admit(take()).ifPresent(journal);
            } else {
                new Merge(List.of(new Unnumbered()), intake).forEachRemaining(journal);
            }
        }
    }

    private @Nullable InputRecord peek() {
        if (chosen == null) {
            chosen = earliest();
        }
        return chosen == null ? null : chosen.head;
    }

    private Input take() {
        PartitionBuffer buffer = Objects.requireNonNull(chosen);
        InputRecord incoming = Objects.requireNonNull(buffer.head);
        chosen = null;
        bytes += buffer.drop();
        taken++;
        if (incoming.record().timestamp() > 0) {
            firstSent = Math.min(firstSent, incoming.record().timestamp());
        }
        if (!(incoming.input().event() instanceof Tick)) {
            originals.put(incoming.input().origin(), incoming.record().value());
        }
        return incoming.input();
    }

    /** An entry's bytes as they arrived; absent for a tick, which no shard refuses. */
    byte @Nullable [] original(Entry entry) {
        return originals.get(entry.origin());
    }

    List<Reject> rejects() {
        return rejects;
    }

    int taken() {
        return taken;
    }

    /** When the oldest event was sent, by its sender's clock. */
    Instant firstSent() {
        return Instant.ofEpochMilli(firstSent);
    }

    boolean isFull() {
        return bytes >= FULL_BYTES;
    }

    private @Nullable PartitionBuffer earliest() {
        PartitionBuffer earliest = null;
        InputRecord first = null;
        for (PartitionBuffer buffer : buffers) {
            InputRecord head = headOf(buffer);
            if (buffer.needsFetch() || isFull()) {
                return null;
            }
            if (head != null && (first == null || head.precedes(first, intake))) {
                earliest = buffer;
                first = head;
            }
        }
        return earliest;
    }

    /** The buffer's first valid event. Invalid records before it are rejected. */
    private @Nullable InputRecord headOf(PartitionBuffer buffer) {
        for (ConsumerRecord<String, byte[]> record = buffer.first();
                buffer.head == null && record != null;
                record = buffer.first()) {
            try {
                buffer.head = checkTime(InputRecord.of(record, decoder));
            } catch (InvalidInputException e) {
                rejects.add(InputRecord.refuse(record, e));
                bytes += buffer.drop();
            }
        }
        return buffer.head;
    }

    private InputRecord checkTime(InputRecord incoming) {
        Instant time = intake.timeOf(incoming.input().event());
        if (time.isAfter(latest)) {
            throw new InvalidInputException(
                    "time",
                    time + " is more than " + Durations.format(margin) + " (" + Setting.FUTURE_MARGIN.key()
                            + ") ahead of the wall clock, " + now.truncatedTo(ChronoUnit.SECONDS));
        }
        // A trade event dated today is stamped with its arrival time. Moving the clock to today's close, which is still
        // to come, would expire all of today's trades in every book.
        Instant arrived = Years.later(arrivalOf(incoming.record(), time), clock.get());
        return incoming.input().event() instanceof TradeEvent tradeEvent
                        && tradeEvent.time() instanceof Moment.Close
                        && time.isAfter(arrived)
                ? new InputRecord(
                        new Input(
                                tradeEvent.at(new Moment.Exact(arrived)),
                                incoming.input().origin()),
                        incoming.record(),
                        incoming.order())
                : incoming;
    }

    /**
     * When a record arrived: its Kafka timestamp, which stays right through a backlog, or now if that is implausible.
     */
    private Instant arrivalOf(ConsumerRecord<String, byte[]> record, Instant close) {
        Instant sent = Instant.ofEpochMilli(record.timestamp());
        return sent.isBefore(now) && sent.isAfter(close.minus(1, ChronoUnit.DAYS))
                ? sent
                : now.truncatedTo(ChronoUnit.MILLIS);
    }

    /** The run of events that carry no publisher's number. */
    private final class Unnumbered implements Iterator<Input> {
        @Override
        public boolean hasNext() {
            InputRecord next = peek();
            return next != null && next.order() == null;
        }

        @Override
        public Input next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            return take();
        }
    }
}
