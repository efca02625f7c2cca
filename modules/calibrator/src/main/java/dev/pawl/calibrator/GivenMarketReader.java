package dev.pawl.calibrator;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.codec.Wire;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.calibration.GivenMarket;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Keeps a {@link GivenMarket} up to date with what others send to the input topics. It reads them now and then, not tick
 * by tick, and stores what it keeps in the calibrator's changelog, since a description may outlast the topics' retention.
 */
final class GivenMarketReader {
    /** Starts the id of each event that the calibrator sends. Those are not given. */
    static final String OWN_ID = "calibrator/";

    final GivenMarket given = new GivenMarket();

    private final Bus bus;
    private final Duration margin;
    private final Map<String, MarketEvent> unsaved = new TreeMap<>();
    private final Map<String, Long> marks = new HashMap<>();
    private long changes;

    /** Restores what the changelog holds. */
    GivenMarketReader(Bus bus) {
        this.bus = bus;
        margin = bus.config().get(Setting.FUTURE_MARGIN);
        try (RawRecordReader changelog = RawRecordReader.from(bus, bus.partition(Topic.CALIBRATOR, 0), 0)) {
            changelog.catchUp(record -> {
                if (Checkpoint.KEY.equals(record.key())) {
                    marks.putAll(Checkpoint.decode(record.value(), 1).marks());
                } else {
                    given.accept(Topic.CALIBRATOR.decode(record.value()));
                }
            });
        }
    }

    /** The last checkpoint, with how far the input topics have been read since. */
    Checkpoint checkpoint() {
        Map<String, Long> all = new HashMap<>(marks);
        all.putAll(Checkpoint.start(1).marks());
        return new Checkpoint(all);
    }

    /** Reads the input topics to their ends. Returns whether anything but ticks has changed. */
    boolean catchUp() {
        long before = changes;
        for (Topic<Event> topic : Topic.INPUTS) {
            List<TopicPartition> partitions = bus.partitions(topic);
            long identity = partitions.isEmpty() ? 0 : bus.identity(topic).hashCode();
            Long known = marks.put(topic.shortName() + ".topic", identity);
            Map<TopicPartition, Long> behind = new HashMap<>();
            for (TopicPartition each : partitions) {
                long from =
                        marks.merge(each.toString(), 0L, (old, start) -> Objects.equals(known, identity) ? old : start);
                if (bus.end(each) > from) {
                    behind.put(each, from);
                }
            }
            if (!behind.isEmpty()) {
                read(bus.codec(topic), behind);
            }
        }
        return changes > before;
    }

    /** Adds what has changed to the transaction. */
    void save(TransactionalWriter transactions) {
        unsaved.forEach(
                (key, event) -> transactions.send(bus.partition(Topic.CALIBRATOR, 0), key, Wire.EVENT.encode(event)));
        unsaved.clear();
    }

    private void read(TopicCodec<Event> codec, Map<TopicPartition, Long> offsets) {
        try (RawRecordReader reader = RawRecordReader.from(bus, offsets)) {
            reader.catchUp(record -> {
                marks.put(record.topic() + "-" + record.partition(), record.offset() + 1);
                eventOf(codec, record).flatMap(given::accept).ifPresent(kept -> {
                    unsaved.put(GivenMarket.key(kept), kept);
                    changes += kept instanceof Tick ? 0 : 1;
                });
            });
        }
    }

    /** Absent for the calibrator's own events, and for what the sequencer rejects. */
    private Optional<Event> eventOf(TopicCodec<Event> codec, ConsumerRecord<String, byte[]> record) {
        try {
            Event event = codec.decode(record);
            String id = event.id();
            boolean isEarly = event.time()
                    .on(TradingCalendar.DEFAULT)
                    .isAfter(Instant.ofEpochMilli(record.timestamp()).plus(margin));
            return isEarly || (id != null && id.startsWith(OWN_ID)) ? Optional.empty() : Optional.of(event);
        } catch (InvalidInputException reportedByTheSequencer) {
            return Optional.empty();
        }
    }
}
