package dev.pawl.bus;

import dev.pawl.domain.journal.SavedState;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads all that the shards' changelogs hold, in whole commits. Once it has caught up, a shard's facts after any
 * update are a state that the shard was really in, and a read-only copy can be restored from them. Not thread-safe.
 */
public final class StateFollower implements AutoCloseable {
    /** What one or more commits of a shard wrote and deleted. */
    public record Update(int shard, Changes<Fact> changes) {
        /** The changes in their public form. Those of one shard add up to a state that it can be resumed from. */
        public SavedState state() {
            return SavedState.of(changes);
        }
    }

    private final Follower<Fact> follower;
    private final Map<Integer, Map<String, byte @Nullable []>> unfinished = new HashMap<>();

    private final Map<Integer, byte[]> checkpoints = new HashMap<>();

    public StateFollower(Bus bus) {
        follower = Follower.fromBases(bus, Topic.STATE);
    }

    /** The number of shards; 0 until the topics exist. */
    public int shards() {
        return follower.partitions();
    }

    /** At most one update for each shard. */
    public List<Update> poll(Duration wait) {
        // Most facts are overwritten within a poll, so only the last of each key is decoded.
        Map<Integer, Map<String, byte @Nullable []>> finished = new TreeMap<>();
        for (ConsumerRecord<String, byte[]> record : follower.records(wait)) {
            Map<String, byte @Nullable []> commit =
                    unfinished.computeIfAbsent(record.partition(), shard -> new LinkedHashMap<>());
            if (Checkpoint.KEY.equals(record.key())) {
                finished.computeIfAbsent(record.partition(), shard -> new LinkedHashMap<>())
                        .putAll(commit);
                unfinished.remove(record.partition());
                checkpoints.put(record.partition(), record.value());
            } else {
                commit.put(record.key(), record.value());
            }
        }
        List<Update> updates = new ArrayList<>();
        finished.forEach((shard, records) -> updates.add(new Update(shard, decode(records))));
        return updates;
    }

    /** Internal. The offset in a shard's journal partition that follows its last update. */
    public long journalOffset(int shard) {
        byte[] last = checkpoints.get(shard);
        return last == null ? 0 : Checkpoint.parse(last).get(Checkpoint.JOURNAL_OFFSET);
    }

    /** Whether polls have returned all that the changelogs held when the follower was opened. */
    public boolean caughtUp() {
        return follower.caughtUp();
    }

    @Override
    public void close() {
        follower.close();
    }

    private static Changes<Fact> decode(Map<String, byte @Nullable []> records) {
        List<Fact> written = new ArrayList<>();
        List<String> deleted = new ArrayList<>();
        records.forEach((key, value) -> {
            if (value == null) {
                deleted.add(key);
            } else {
                written.add(Topic.STATE.decode(value));
            }
        });
        return new Changes<>(written, deleted);
    }
}
