package dev.pawl.bus;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** A connection to one installation's Kafka topics. Thread-safe. Clients opened on it must be closed separately. */
public final class Bus implements AutoCloseable {
    /**
     * The largest record batch that Pawl's own topics must accept, and the most that managed clusters allow. Internal.
     */
    public static final int RECORD_BYTES = 8 << 20;

    /** How long a new changelog remembers that a key was deleted. */
    public static final Duration TOMBSTONES_KEPT = Duration.ofDays(7);

    private final Config config;
    private final String prefix;
    private final KafkaClients clients;
    private final Admin admin;
    private final TopicAdmin topics;
    private final WireForm form;
    private final @Nullable SchemaRegistry registry;

    private Bus(Config config) {
        this.config = config;
        prefix = config.get(Setting.TOPIC_PREFIX) + ".";
        form = config.get(Setting.WIRE);
        registry = config.given(Setting.REGISTRY_URL).isPresent() ? new SchemaRegistry(config) : null;
        Check.that(
                form != WireForm.REGISTRY || registry != null,
                Setting.WIRE.key(),
                "is registry, which needs --schema-registry URL");
        clients = new KafkaClients(config);
        try {
            admin = clients.admin();
        } catch (KafkaException e) {
            throw trouble(e);
        }
        topics = new TopicAdmin(this, admin);
    }

    /** Connects, or throws a {@link BusException} that says why it could not. */
    public static Bus connect(Config config) {
        Bus bus = new Bus(config);
        try {
            await(bus.admin.describeCluster().clusterId());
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

    /** Internal. Writes and reads the records of a public topic. */
    public <T> TopicCodec<T> codec(Topic<T> topic) {
        return new TopicCodec<>(name(topic), Objects.requireNonNull(topic.format), form, registry);
    }

    /** Internal. As {@link Topic#decode}, and also for a record in a schema registry's framing. */
    public <T> T decode(Topic<T> topic, ConsumerRecord<String, byte[]> record) {
        try {
            return topic.format == null
                    ? topic.decode(record.value())
                    : codec(topic).decode(record);
        } catch (InvalidInputException e) {
            throw topic.unreadable(e);
        }
    }

    public TopicPartition partition(Topic<?> topic, int number) {
        return new TopicPartition(name(topic), number);
    }

    /** A topic's partitions in order; none if it does not exist yet. */
    public List<TopicPartition> partitions(Topic<?> topic) {
        int count = describe(topic).map(found -> found.partitions().size()).orElse(0);
        return IntStream.range(0, count).mapToObj(i -> partition(topic, i)).toList();
    }

    /** A topic's id, which differs from that of an earlier topic of the same name, or of one on another cluster. */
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

    public long end(TopicPartition partition, Duration timeout) {
        ListOffsetsOptions options = new ListOffsetsOptions().timeoutMs(Math.toIntExact(timeout.toMillis()));
        return await(admin.listOffsets(Map.of(partition, OffsetSpec.latest()), options)
                        .partitionResult(partition))
                .offset();
    }

    /** Creates the two input topics, if they are missing. */
    public void prepareInputs() {
        create(Topic.INPUTS, 1);
    }

    /** Creates the topics that the calibrator reads and writes, if they are missing, and checks its own. Internal. */
    public void prepareCalibration() {
        create(List.of(Topic.MARKET, Topic.TRADES, Topic.REJECTS, Topic.QUOTES, Topic.CALIBRATOR), 1);
        check(List.of(Topic.CALIBRATOR));
    }

    /** Creates the topics that the risk monitor writes, if they are missing, and checks them. Internal. */
    public void prepareMonitor() {
        create(Topic.OF_MONITOR, 1);
        check(Topic.OF_MONITOR);
    }

    void prepareQuotes() {
        create(List.of(Topic.QUOTES), 1);
    }

    /** Creates whichever topics are missing, checks the settings of all, and returns the number of shards. */
    public int prepare() {
        // The journal is created first and alone, so that racing processes all take their shard count from it.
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
        checkSettings();
        return shards;
    }

    /**
     * Corrects any setting of a topic that would lose or refuse records, or throws if the broker forbids that.
     * Internal.
     */
    public void checkSettings() {
        check(Topic.ALL);
    }

    /** How long a compacted topic remembers that a key was deleted. Internal. */
    public Duration tombstonesKept(Topic<?> topic) {
        return TopicSettings.tombstonesKept(topics.settings(topic));
    }

    /** The offset of a partition's first record that has not been deleted. Internal. */
    public long start(TopicPartition partition) {
        return await(admin.listOffsets(Map.of(partition, OffsetSpec.earliest())).partitionResult(partition))
                .offset();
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

    /** Turns a Kafka client's failure into an exception with a one-line message. */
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

    KafkaClients clients() {
        return clients;
    }

    /** Removes a static member from its consumer group. Closing its consumer would leave its partitions reserved. */
    void removeStaticMember(String group, String instanceId, Duration timeout) {
        RemoveMembersFromConsumerGroupOptions options =
                new RemoveMembersFromConsumerGroupOptions(List.of(new MemberToRemove(instanceId)));
        options.timeoutMs(Math.toIntExact(timeout.toMillis()));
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

    private void check(List<? extends Topic<?>> some) {
        try {
            some.forEach(topics::check);
        } catch (KafkaException e) {
            throw trouble(e);
        }
    }

    private void create(List<? extends Topic<?>> wanted, int shards) {
        try {
            topics.create(wanted, shards);
        } catch (KafkaException e) {
            throw trouble(e);
        }
    }

    static <T> T await(KafkaFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException known ? known : new KafkaException(e);
        }
    }
}
