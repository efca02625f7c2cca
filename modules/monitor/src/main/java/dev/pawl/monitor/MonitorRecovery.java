package dev.pawl.monitor;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.StateFollower;
import dev.pawl.bus.Topic;
import dev.pawl.codec.Frame;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.RiskFact;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the state that the monitor starts from: its own last commit. If the journal has expired beyond that, it takes the
 * trades and the market from the engines' changelogs instead, and keeps its marks and alerts.
 */
final class MonitorRecovery {
    /** Facts, and where the journal goes on from them. {@code unsaved} is what its changelog lacks. */
    record Recovered(Collection<Fact> facts, Checkpoint checkpoint, List<Long> offsets, Changes<Fact> unsaved) {}

    private static final Logger LOG = LoggerFactory.getLogger(MonitorRecovery.class);
    private static final Duration POLL = Duration.ofMillis(100);

    private MonitorRecovery() {}

    static Checkpoint withOffsets(Checkpoint checkpoint, List<Long> offsets) {
        Checkpoint marked = checkpoint;
        for (int shard = 0; shard < offsets.size(); shard++) {
            marked = marked.with(offsetName(shard), offsets.get(shard));
        }
        return marked;
    }

    static Recovered run(Bus bus, int shards, ShardOptions options) {
        TopicPartition changelog = bus.partition(Topic.MONITOR, 0);
        long base = ChangelogWriter.baseOf(bus, changelog);
        ChangelogWriter.requireRetained(bus, changelog, base);
        Map<String, byte @Nullable []> records = new HashMap<>();
        try (RawRecordReader reader = RawRecordReader.from(bus, changelog, base)) {
            reader.catchUp(record -> records.put(record.key(), record.value()));
        }
        byte[] last = records.remove(Checkpoint.KEY);
        Checkpoint checkpoint = last == null ? Checkpoint.start(shards) : Checkpoint.decode(last, shards);
        List<Fact> facts = records.values().stream()
                .filter(Objects::nonNull)
                .map(Topic.MONITOR::decode)
                .toList();
        List<Long> offsets = IntStream.range(0, shards)
                .mapToObj(shard -> checkpoint.get(offsetName(shard)))
                .toList();
        if (isRetained(bus, offsets)) {
            return new Recovered(facts, checkpoint, offsets, new Changes<>(List.of(), List.of()));
        }
        LOG.warn(
                "the journal has expired beyond the risk monitor's last commit; it goes on from the engines' state, with no marks or alerts for the time between");
        return fromEngines(bus, shards, options, facts, checkpoint);
    }

    private static Recovered fromEngines(
            Bus bus, int shards, ShardOptions options, List<Fact> own, Checkpoint checkpoint) {
        List<Map<String, Fact>> stored =
                Stream.<Map<String, Fact>>generate(HashMap::new).limit(shards).toList();
        List<Long> offsets;
        try (StateFollower follower = new StateFollower(bus)) {
            while (!follower.caughtUp()) {
                for (StateFollower.Update update : follower.poll(POLL)) {
                    update.changes()
                            .written()
                            .forEach(fact -> stored.get(update.shard()).put(fact.key(), fact));
                    update.changes().deleted().forEach(stored.get(update.shard())::remove);
                }
            }
            offsets =
                    IntStream.range(0, shards).mapToObj(follower::journalOffset).toList();
        }
        if (!isRetained(bus, offsets)) {
            throw new BusException("the journal has expired beyond the engines' last commits");
        }
        List<Shard> copies = stored.stream()
                .map(facts -> Shard.restore(options, new Shard.Listener() {}, facts.values()))
                .toList();
        offsets = align(bus, copies, offsets);

        Map<String, Fact> facts = new HashMap<>();
        for (Shard copy : copies) {
            // Every shard has the same market. The cash of forgotten trades is a part of book totals, but not of P&L.
            copy.facts().stream()
                    .filter(fact -> !(fact instanceof Fact.Retired))
                    .forEach(fact -> facts.putIfAbsent(fact.key(), fact));
        }
        List<Fact> taken = List.copyOf(facts.values());
        own.stream().filter(RiskFact.class::isInstance).forEach(fact -> facts.put(fact.key(), fact));
        List<String> gone = own.stream()
                .map(Fact::key)
                .filter(key -> !facts.containsKey(key))
                .toList();
        return new Recovered(facts.values(), checkpoint, offsets, new Changes<>(taken, gone));
    }

    /** Brings every copy up to the one that is furthest on, and returns the offsets that follow. */
    private static List<Long> align(Bus bus, List<Shard> copies, List<Long> offsets) {
        long target = copies.stream().mapToLong(Shard::sequence).max().orElseThrow();
        List<Long> reached = new ArrayList<>(offsets);
        for (int number = 0; number < copies.size(); number++) {
            Shard copy = copies.get(number);
            try (RawRecordReader reader =
                    RawRecordReader.from(bus, bus.partition(Topic.JOURNAL, number), offsets.get(number))) {
                for (List<ConsumerRecord<String, byte[]>> some = reader.next();
                        !some.isEmpty() && copy.sequence() < target;
                        some = reader.next()) {
                    for (ConsumerRecord<String, byte[]> record : some) {
                        for (Frame.Item item :
                                Topic.JOURNAL.decode(record.value()).items()) {
                            if (item.sequence() <= target) {
                                item.applyTo(copy::apply, copy::pass);
                                reached.set(number, record.offset());
                            }
                        }
                    }
                }
            }
            copy.pass(target, copy.clock());
        }
        return reached;
    }

    private static boolean isRetained(Bus bus, List<Long> offsets) {
        // A commit marker may be all that has gone.
        return IntStream.range(0, offsets.size()).allMatch(shard -> {
            long offset = offsets.get(shard);
            return bus.start(bus.partition(Topic.JOURNAL, shard)) <= (offset == 0 ? 0 : offset + 1);
        });
    }

    private static String offsetName(int shard) {
        return Checkpoint.JOURNAL_OFFSET + "." + shard;
    }
}
