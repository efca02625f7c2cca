package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Follower;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Topic;
import dev.pawl.codec.Reject;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Valuation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Applies events to one undisturbed offline shard, and holds all that an installation has committed against it. */
final class ReplayOracle implements AutoCloseable, Shard.Listener {
    /** Far beyond need, so that a busy machine fails nothing. */
    static final Duration PATIENCE = Duration.ofMinutes(Long.getLong("patience.minutes", 2));

    private final Intake intake = new Intake();
    private final Shard shard = Shard.create(ShardOptions.LIVE, this);
    private final List<Entry> entries = new ArrayList<>();
    private final Map<String, List<LifecycleEvent>> expectedSteps = new TreeMap<>();
    private final List<String> expectedRejects = new ArrayList<>();

    private final Follower<LifecycleEvent> lifecycleTopic;
    private final Follower<Valuation> valuationsTopic;
    private final Follower<BookTotal> booksTopic;
    private final Follower<Reject> rejectsTopic;
    private final Map<String, List<LifecycleEvent>> steps = new TreeMap<>();
    private final Map<String, Valuation> valuations = new TreeMap<>();
    private final Map<String, BookTotal> books = new TreeMap<>();
    private final List<String> rejects = new ArrayList<>();

    /** It stops at the entries of the totals on the way, which {@link #shard} has passed. */
    private final Shard auditor = Shard.create(ShardOptions.LIVE, new Shard.Listener() {});

    private final List<BookTotal> unaudited = new ArrayList<>();
    private int audited;

    ReplayOracle(Bus bus) {
        lifecycleTopic = Follower.fromBeginning(bus, Topic.LIFECYCLE);
        valuationsTopic = Follower.fromBeginning(bus, Topic.VALUATIONS);
        booksTopic = Follower.fromBeginning(bus, Topic.BOOKS);
        rejectsTopic = Follower.fromBeginning(bus, Topic.REJECTS);
    }

    void expect(Event event) {
        intake.admit(new Input(event, new Origin.Generated("the test"))).ifPresent(entry -> {
            entries.add(entry);
            shard.apply(entry);
        });
    }

    void publish(Bus bus, List<Event> events) {
        try (Publisher publisher = new Publisher(bus)) {
            events.forEach(publisher::publish);
        }
        events.forEach(this::expect);
    }

    /** Judges only what comes from now on, since an earlier release may have worded its outputs differently. */
    void forgetOutputs() {
        Node.until("the old outputs", () -> {
            read();
            return lifecycleTopic.caughtUp() && rejectsTopic.caughtUp() && booksTopic.caughtUp();
        });
        unaudited.clear();
        List.of(steps, expectedSteps).forEach(Map::clear);
        List.of(rejects, expectedRejects).forEach(List::clear);
    }

    List<Entry> entries() {
        return entries;
    }

    Shard shard() {
        return shard;
    }

    List<LifecycleEvent> lifecycle() {
        return steps.values().stream().flatMap(List::stream).toList();
    }

    int rejects() {
        return rejects.size();
    }

    /** Waits for agreement on everything since the beginning. The last event must be a clock. */
    void awaitAgreement() {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(200))
                .untilAsserted(() -> {
                    read();
                    compareBooks();
                    compareTrades();
                    assertThat(rejects).containsExactlyInAnyOrderElementsOf(expectedRejects);
                });
        audit();
    }

    @Override
    public void lifecycle(LifecycleEvent event) {
        expectedSteps.computeIfAbsent(event.tradeId(), id -> new ArrayList<>()).add(event);
    }

    @Override
    public void rejected(Entry entry, Rejection rejection) {
        expectedRejects.add(rejection.reason());
    }

    @Override
    public void close() {
        List.of(lifecycleTopic, valuationsTopic, booksTopic, rejectsTopic).forEach(Follower::close);
    }

    private void read() {
        drain(
                lifecycleTopic,
                step -> steps.computeIfAbsent(step.tradeId(), id -> new ArrayList<>())
                        .add(step));
        drain(valuationsTopic, valuation -> valuations.put(valuation.tradeId(), valuation));
        drain(booksTopic, total -> {
            BookTotal before = books.put(total.book(), total);
            if (before != null && before.sequence() > total.sequence()) {
                throw new IllegalStateException(total + " came after " + before);
            }
            unaudited.add(total);
        });
        drain(rejectsTopic, reject -> rejects.add(reject.rejection().reason()));
    }

    private static <T> void drain(Follower<T> topic, Consumer<T> each) {
        for (List<T> some = topic.poll(Duration.ofMillis(5));
                !some.isEmpty();
                some = topic.poll(Duration.ofMillis(5))) {
            some.forEach(each);
        }
    }

    private void compareTrades() {
        assertThat(steps.keySet()).isEqualTo(expectedSteps.keySet());
        expectedSteps.forEach((id, expected) -> assertThat(steps.get(id)).isEqualTo(expected));
        for (Valuation expected : shard.valuations()) {
            Valuation actual = valuations.get(expected.tradeId());
            assertThat(actual).as(expected.tradeId()).isNotNull();
            assertThat(unnumbered(actual)).isEqualTo(unnumbered(expected));
        }
    }

    /** Sums over several shards differ from the sum over one by rounding alone. */
    private void compareBooks() {
        for (BookTotal expected : shard.books()) {
            BookTotal actual = books.get(expected.book());
            assertThat(actual).as(expected.book()).isNotNull();
            assertThat(actual.sequence()).as("sequence of " + expected.book()).isEqualTo(expected.sequence());
            assertSameTotal(actual, expected);
        }
    }

    /** Holds up to forty of the totals since the last audit, evenly spread, to the entries that they name. */
    private void audit() {
        unaudited.removeIf(total -> total.sequence() < auditor.sequence());
        unaudited.sort(Comparator.comparingLong(BookTotal::sequence));
        for (int i = 0; i < unaudited.size(); i += 1 + unaudited.size() / 40) {
            BookTotal actual = unaudited.get(i);
            entries.subList((int) auditor.sequence(), (int) actual.sequence()).forEach(auditor::apply);
            auditor.books().stream()
                    .filter(each -> each.book().equals(actual.book()))
                    .forEach(expected -> assertSameTotal(actual, expected));
            audited++;
        }
        unaudited.clear();
    }

    int audited() {
        return audited;
    }

    private static void assertSameTotal(BookTotal actual, BookTotal expected) {
        assertThat(actual)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-9 * (1 + Math.abs(b)), Double.class)
                .isEqualTo(expected);
    }

    /** A valuation's sequence tells when it was published, which is free to differ. All else must match to the bit. */
    private static Valuation unnumbered(Valuation v) {
        return new Valuation(
                v.tradeId(),
                v.book(),
                v.time(),
                0,
                v.kind(),
                v.status(),
                v.reason(),
                v.engine(),
                v.currency(),
                v.quantity(),
                v.price(),
                v.paid(),
                v.errorEstimate(),
                v.greeks(),
                v.quotes(),
                v.state());
    }
}
