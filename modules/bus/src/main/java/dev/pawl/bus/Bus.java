package dev.pawl.bus;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** A connection to one installation's topics. Thread-safe. What is opened on it must be closed separately. */
public final class Bus implements AutoCloseable {
    /** How long a compacted topic remembers that a key was deleted. */
    public static final Duration TOMBSTONES_KEPT = Duration.ofDays(7);

    private final Config config;
    private final String prefix;
    private final Clients clients;
    private final Admin admin;

    private Bus(Config config) {
        this.config = config;
        prefix = config.get(Setting.TOPIC_PREFIX) + ".";
        clients = new Clients(config);
        try {
            admin = clients.admin();
        } catch (KafkaException e) {
            throw trouble(e);
        }
    }

    /** Connects, or throws a {@link BusException} that says why it could not. */
    public static Bus connect(Config config) {
        Bus bus = new Bus(config);
        try {
            bus.await(bus.admin.describeCluster().clusterId());
            return bus;
        } catch (KafkaException e) {
            bus.close();
            throw bus.trouble(e);
        }
    }

    public Config config() {
        return config;
    }

    public String name(Topic<?> topic) {
        return name(topic.shortName());
    }

    public TopicPartition partition(Topic<?> topic, int number) {
        return new TopicPartition(name(topic), number);
    }

    /** A topic's partitions in order; none if it does not exist yet. */
    public List<TopicPartition> partitions(Topic<?> topic) {
        int count = describe(topic).map(found -> found.partitions().size()).orElse(0);
        return IntStream.range(0, count).mapToObj(i -> partition(topic, i)).toList();
    }

    /** What tells a topic from an earlier one of the same name, or one on another cluster. */
    public String identity(Topic<?> topic) {
        return describe(topic)
                .orElseThrow(() -> new UnrecoverableException("the topic " + name(topic) + " has been deleted"))
                .topicId()
                .toString();
    }

    /** The offset after a partition's last record, committed or not. */
    public long end(TopicPartition partition) {
        return end(partition, config.get(Setting.CONNECT_TIMEOUT));
    }

    public long end(TopicPartition partition, Duration patience) {
        ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs(Math.toIntExact(patience.toMillis()));
        return await(admin.listOffsets(Map.of(partition, OffsetSpec.latest()), options)
                        .partitionResult(partition))
                .offset();
    }

    /** Creates the two input topics, if they are missing. */
    public void prepareInputs() {
        create(Topic.INPUTS, 1);
    }

    /** Creates whichever topics are missing, and returns the number of shards. */
    public int prepare() {
        // The journal goes first and alone, so that processes which race to create it agree on the rest.
        create(List.of(Topic.JOURNAL), config.get(Setting.SHARDS));
        int shards = partitions(Topic.JOURNAL).size();
        int wanted = config.given(Setting.SHARDS).orElse(shards);
        Check.that(
                wanted == shards,
                Setting.SHARDS.key(),
                "is " + wanted + ", but " + name(Topic.JOURNAL) + " has " + shards + ". " + Checkpoint.HOW_TO_MIGRATE);
        create(Topic.ALL, shards);
        for (Topic<?> topic : Topic.ALL) {
            int count = topic.sharded ? partitions(topic).size() : shards;
            Check.that(
                    count == shards,
                    name(topic),
                    "has " + count + " partitions for " + shards + " shards. " + Checkpoint.HOW_TO_MIGRATE);
        }
        return shards;
    }

    /** A consumer of committed records, in no group, that falls back on the earliest offset. */
    public KafkaConsumer<String, byte[]> reader() {
        return clients.reader("earliest");
    }

    /** As {@link #reader}, but it throws rather than skip records that have been deleted. */
    public KafkaConsumer<String, byte[]> strictReader() {
        return clients.reader("none");
    }

    /** Closes a reader without waiting for its fetch in flight. */
    public static void release(KafkaConsumer<String, byte[]> reader) {
        reader.close(Duration.ZERO);
    }

    /** A client's failure in one line. */
    public BusException trouble(Throwable failure) {
        String broker = config.get(Setting.BOOTSTRAP);
        return new BusException(
                failure instanceof TimeoutException
                        ? "no answer from a Kafka broker at " + broker
                                + "; is it running, with these security settings?"
                        : "cannot use the Kafka broker at " + broker + ": " + config.explain(failure));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    Clients clients() {
        return clients;
    }

    /** Frees the seat of a member with an instance id, which closing its consumer leaves reserved. */
    void vacate(String group, String instanceId, Duration patience) {
        RemoveMembersFromConsumerGroupOptions options =
                new RemoveMembersFromConsumerGroupOptions(List.of(new MemberToRemove(instanceId)));
        options.timeoutMs(Math.toIntExact(patience.toMillis()));
        await(admin.removeMembersFromConsumerGroup(group, options).all());
    }

    String name(String shortName) {
        return prefix + shortName;
    }

    private Optional<TopicDescription> describe(Topic<?> topic) {
        try {
            return Optional.ofNullable(
                    await(admin.describeTopics(List.of(name(topic))).allTopicNames())
                            .get(name(topic)));
        } catch (UnknownTopicOrPartitionException e) {
            return Optional.empty();
        } catch (KafkaException e) {
            throw trouble(e);
        }
    }

    private void create(List<? extends Topic<?>> topics, int shards) {
        try {
            Set<String> existing = await(admin.listTopics().names());
            List<NewTopic> missing = topics.stream()
                    .filter(topic -> !existing.contains(name(topic)))
                    .map(topic -> layout(topic, shards))
                    .toList();
            admin.createTopics(missing).values().values().forEach(this::awaitCreation);
            // A producer that writes before a new partition has its leader can wedge; asking for offsets waits for it.
            Map<TopicPartition, OffsetSpec> all = new HashMap<>();
            topics.forEach(topic -> awaitPartitions(topic).forEach(each -> all.put(each, OffsetSpec.latest())));
            await(admin.listOffsets(all).all());
        } catch (KafkaException e) {
            throw trouble(e);
        }
    }

    private void awaitCreation(KafkaFuture<Void> creation) {
        try {
            await(creation);
        } catch (TopicExistsException e) {
            // Another process was quicker.
        }
    }

    private List<TopicPartition> awaitPartitions(Topic<?> topic) {
        Deadline deadline = Deadline.after(config.get(Setting.CONNECT_TIMEOUT));
        List<TopicPartition> found = partitions(topic);
        for (; found.isEmpty(); found = partitions(topic)) {
            if (deadline.hasPassed()) {
                throw new TimeoutException();
            }
            Deadline.after(Duration.ofMillis(20)).await();
        }
        return found;
    }

    private NewTopic layout(Topic<?> topic, int shards) {
        Map<String, String> settings = new HashMap<>();
        // Input has room to be too long, so that the sequencer can refuse it with a reason.
        int largest = Topic.INPUTS.contains(topic) ? 4 * Limits.EVENT_BYTES : Clients.RECORD_BYTES;
        settings.put("max.message.bytes", Integer.toString(largest));
        switch (topic.keeps) {
            case RECENT ->
                settings.put(
                        "retention.ms",
                        Long.toString(config.get(Setting.RETENTION).toMillis()));
            case ALL -> settings.put("retention.ms", "-1");
            case LATEST -> {
                settings.put("cleanup.policy", "compact");
                // The open segment is never compacted, and every restart or new reader has to read it.
                settings.put("segment.bytes", Integer.toString(2 * Clients.RECORD_BYTES));
                settings.put("delete.retention.ms", Long.toString(TOMBSTONES_KEPT.toMillis()));
            }
        }
        Optional<Short> copies = config.given(Setting.REPLICATION).map(Integer::shortValue);
        return new NewTopic(name(topic), Optional.of(topic.sharded ? shards : 1), copies).configs(settings);
    }

    private <T> T await(KafkaFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e);
        }
    }
}
