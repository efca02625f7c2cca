package dev.pawl.dashboard;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Health;
import dev.pawl.bus.Service;
import dev.pawl.bus.StateFollower;
import dev.pawl.bus.Topic;
import dev.pawl.bus.UnrecoverableException;
import dev.pawl.codec.Reject;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Valuation;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the topics from their beginnings into a {@link DashboardState}, on its own thread. It persists nothing. */
final class TopicReader implements Service {
    private static final Logger LOG = LoggerFactory.getLogger(TopicReader.class);
    private static final List<Topic<?>> OUTPUTS =
            List.of(Topic.BOOKS, Topic.VALUATIONS, Topic.LIFECYCLE, Topic.REJECTS);
    /** The risk monitor's, which may come to exist later, or never. */
    private static final List<Topic<?>> RISK_OUTPUTS =
            List.of(Topic.PNL, Topic.MARKS, Topic.ALERTS, Topic.RISK, Topic.DIARY);
    /** The marks topic grows by every trade each day, so only its end is read. */
    private static final long MARKS_READ = 500_000;

    private static final Duration IDLE = Duration.ofMillis(50);
    private static final Duration RETRY = Duration.ofMillis(300);
    private static final Duration PROBE_EVERY = Duration.ofSeconds(2);
    private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(5);

    /** More records than this waiting, and the page says that it is behind. */
    private static final long MAX_LAG = 200_000;

    private final Bus bus;
    private final DashboardState dashboard;
    private final Thread thread = new Thread(this::run, "pawl-dashboard");
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Map<String, Topic<?>> topics = new HashMap<>();

    /** The ends of the output partitions at the start, until each is reached. */
    private final Map<TopicPartition, Long> ends = new HashMap<>();

    private volatile Health health = Health.waiting("the dashboard is waiting for the topics");
    private @Nullable StateFollower state;
    private @Nullable KafkaConsumer<String, byte[]> outputs;
    private String identity = "";
    private long probedAt = System.nanoTime();
    private Deadline nextMeasure = Deadline.after(Duration.ZERO);
    private boolean busy;
    private boolean awaitsCalendars = true;

    TopicReader(Bus bus, DashboardState dashboard) {
        this.bus = bus;
        this.dashboard = dashboard;
        Stream.concat(OUTPUTS.stream(), RISK_OUTPUTS.stream()).forEach(topic -> topics.put(bus.name(topic), topic));
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    @Override
    public Health health() {
        return health;
    }

    @Override
    public void close() {
        closed.countDown();
        try {
            thread.join(1_000);
            // The thread may still be waiting for a broker that has gone.
            thread.interrupt();
            thread.join(5_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            for (boolean going = true; !closed.await(going ? 0 : RETRY.toMillis(), TimeUnit.MILLISECONDS); ) {
                going = attempt();
            }
        } catch (InterruptedException | InterruptException expected) {
            // The reader was closed.
        } catch (RuntimeException | Error e) {
            if (!(e instanceof UnrecoverableException)) {
                LOG.error("the dashboard has stopped reading", e);
            }
            report(DashboardState.Link.LOST, Health.failed("the dashboard has stopped reading: " + e.getMessage()));
        } finally {
            release();
        }
    }

    /** Reads once, and returns false if the caller should pause before trying again. */
    private boolean attempt() {
        try {
            return step();
        } catch (InterruptException | UnrecoverableException e) {
            throw e;
        } catch (KafkaException | BusException e) {
            String why = (e instanceof BusException ? e : bus.trouble(e)).getMessage();
            if (dashboard.link() != DashboardState.Link.LOST && closed.getCount() > 0) {
                LOG.warn("the dashboard has lost Kafka: {}", why);
            }
            report(DashboardState.Link.LOST, Health.waiting("the dashboard has lost Kafka: " + why));
            return false;
        }
    }

    private boolean step() {
        StateFollower facts = state;
        if (facts == null) {
            if (Stream.concat(OUTPUTS.stream(), Stream.of(Topic.STATE))
                    .anyMatch(topic -> bus.partitions(topic).isEmpty())) {
                return false;
            }
            identity = bus.identity(Topic.STATE);
            facts = new StateFollower(bus);
            state = facts;
            health = Health.waiting("the dashboard is reading the topics");
        }
        probe();
        List<StateFollower.Update> updates = facts.poll(outputs == null ? IDLE : Duration.ZERO);
        updates.forEach(update -> dashboard.mirror.apply(update.shard(), update.changes()));
        // The calendars come first, since they say which of a book's past totals was the one at the close.
        KafkaConsumer<String, byte[]> reader = outputs != null ? outputs : facts.caughtUp() ? open() : null;
        boolean hasChanges = !updates.isEmpty();
        if (reader != null) {
            ConsumerRecords<String, byte[]> records = reader.poll(busy ? Duration.ZERO : IDLE);
            acceptAll(records, reader);
            hasChanges |= !records.isEmpty();
        }
        if (hasChanges) {
            dashboard.changed();
        }
        busy = hasChanges;
        if (reader != null && isCurrent(reader)) {
            if (nextMeasure.hasPassed()) {
                nextMeasure = Deadline.after(RETRY);
                dashboard.measureLag(System.nanoTime());
            }
            report(DashboardState.Link.LIVE, Health.ready("the dashboard has caught up"));
        } else {
            report(DashboardState.Link.LOADING, Health.waiting("the dashboard is reading the topics"));
        }
        return true;
    }

    /** A consumer does not report a lost broker, so this sends a request to find out. */
    private void probe() {
        if (dashboard.link() == DashboardState.Link.LOST || System.nanoTime() - probedAt > PROBE_EVERY.toNanos()) {
            bus.end(bus.partition(Topic.BOOKS, 0), PROBE_TIMEOUT);
            if (!bus.identity(Topic.STATE).equals(identity)) {
                throw new UnrecoverableException("the topics have been replaced by new ones; start it again");
            }
            if (outputs != null) {
                assignRiskTopics(outputs);
            }
            probedAt = System.nanoTime();
        }
    }

    private KafkaConsumer<String, byte[]> open() {
        List<TopicPartition> partitions = OUTPUTS.stream()
                .flatMap(topic -> bus.partitions(topic).stream())
                .toList();
        KafkaConsumer<String, byte[]> reader = bus.reader();
        try {
            reader.assign(partitions);
            ends.putAll(reader.endOffsets(partitions));
            assignRiskTopics(reader);
        } catch (KafkaException e) {
            Bus.release(reader);
            throw e;
        }
        outputs = reader;
        return reader;
    }

    private void assignRiskTopics(KafkaConsumer<String, byte[]> reader) {
        TopicPartition marks = bus.partition(Topic.MARKS, 0);
        if (reader.assignment().contains(marks)
                || RISK_OUTPUTS.stream().anyMatch(topic -> bus.partitions(topic).isEmpty())) {
            return;
        }
        Map<TopicPartition, Long> added = reader.endOffsets(
                RISK_OUTPUTS.stream().map(topic -> bus.partition(topic, 0)).toList());
        reader.assign(Stream.concat(reader.assignment().stream(), added.keySet().stream())
                .toList());
        reader.seek(marks, Math.max(0, added.getOrDefault(marks, 0L) - MARKS_READ));
        ends.putAll(added);
    }

    private boolean isCurrent(KafkaConsumer<String, byte[]> reader) {
        ends.entrySet().removeIf(end -> reader.position(end.getKey(), PROBE_TIMEOUT) >= end.getValue());
        return ends.isEmpty()
                && reader.assignment().stream()
                                .mapToLong(each -> reader.currentLag(each).orElse(0))
                                .sum()
                        <= MAX_LAG;
    }

    /** If a record needs a schema registry that is away, it and those after it are read again later. */
    private void acceptAll(ConsumerRecords<String, byte[]> records, KafkaConsumer<String, byte[]> reader) {
        BusException trouble = null;
        for (TopicPartition partition : records.partitions()) {
            for (ConsumerRecord<String, byte[]> record : records.records(partition)) {
                try {
                    accept(record);
                } catch (BusException e) {
                    trouble = e;
                    reader.seek(partition, record.offset());
                    break;
                }
            }
        }
        if (trouble != null) {
            throw trouble;
        }
    }

    private void accept(ConsumerRecord<String, byte[]> record) {
        Topic<?> topic = Objects.requireNonNull(topics.get(record.topic()));
        if (record.value() == null) {
            if (topic.equals(Topic.VALUATIONS) && record.key() != null) {
                dashboard.forget(record.key());
            } else if (record.key() != null) {
                dashboard.risk.delete(topic, record.key());
            }
            return;
        }
        Object value;
        try {
            value = bus.decode(topic, record);
        } catch (UnrecoverableException e) {
            LOG.warn("skipped offset {}: {}", record.offset(), e.getMessage());
            return;
        }
        if (value instanceof Valuation valuation) {
            dashboard.accept(valuation);
        } else if (value instanceof BookTotal total) {
            awaitCalendars(total);
            dashboard.accept(total);
        } else if (value instanceof LifecycleEvent event) {
            dashboard.accept(event);
        } else if (value instanceof Reject reject) {
            dashboard.accept(reject, record.timestamp());
        } else {
            dashboard.risk.accept(value);
        }
    }

    /** A total may be fetched ahead of the state that was committed before it, which has a new symbol's close. */
    private void awaitCalendars(BookTotal total) {
        Deadline timeout = Deadline.after(PROBE_TIMEOUT);
        while (awaitsCalendars
                && state != null
                && dashboard.mirror.sequence() < total.sequence()
                && !dashboard.mirror.hasTicksOf(total.greeks().delta().keySet())) {
            state.poll(IDLE).forEach(update -> dashboard.mirror.apply(update.shard(), update.changes()));
            // The totals of topics that have since been replaced would each wait in vain.
            awaitsCalendars = !timeout.hasPassed();
        }
    }

    private void report(DashboardState.Link link, Health now) {
        dashboard.link(link);
        health = now;
    }

    private void release() {
        // Kafka's clients cannot close on an interrupted thread.
        Thread.interrupted();
        if (state != null) {
            state.close();
        }
        if (outputs != null) {
            Bus.release(outputs);
        }
    }
}
