package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Publisher;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.result.LifecycleEvent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes suffer faults while events flow. Each round strikes an engine, and at the same time the sequencer, the books role and now and then the
 * broker. After each, all that has ever been committed must equal an offline
 * replay. {@code -Dfaults=1000} makes a long run, and {@code -Dseed=N} another. {@code -Devents=FILE} takes the events from a file. A
 * failure leaves the logs behind.
 */
class FaultTest {
    private static final int FAULTS = Integer.getInteger("faults", 10);
    private static final long SEED = Long.getLong("seed", 1);

    private static final String EVENTS = System.getProperty("events", "");

    @Test
    void nothingIsLostOrDoubled(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) throws Exception {
        EventFeed trading = EVENTS.isEmpty() ? new TradingLog(SEED, true) : new RecordedLog(Path.of(EVENTS));
        try (Cluster cluster = new Cluster(folder)) {
            cluster.startAll();
            try (Bus bus = Bus.connect(cluster.config());
                    ReplayOracle oracle = new ReplayOracle(bus);
                    Publisher publisher = new Publisher(bus)) {
                oracle.publish(bus, trading.next(600));
                oracle.awaitAgreement();
                FaultInjector injector = new FaultInjector(cluster, bus, SEED);
                List<FaultInjector.Fault> plan = new ArrayList<>();
                for (List<FaultInjector.Fault> round : rounds()) {
                    plan.addAll(round);
                    System.out.println("faults up to " + plan.size() + " of " + FAULTS + ": " + round);
                    injector.noteJournal();
                    runRound(round, trading, injector, publisher, oracle);
                    oracle.awaitAgreement();
                }
                report(plan, oracle, injector.handovers());
                assertThat(oracle.lifecycle())
                        .extracting(LifecycleEvent::type)
                        .contains(
                                LifecycleEvent.Type.KNOCK_OUT,
                                LifecycleEvent.Type.FIXING,
                                LifecycleEvent.Type.CASH_FLOW,
                                LifecycleEvent.Type.CORRECTION);
            }
        }
    }

    /** Each role's kinds in turn, and then in seeded shuffles. */
    private static List<List<FaultInjector.Fault>> rounds() {
        Random random = new Random(SEED);
        Map<String, List<FaultInjector.Fault>> kinds = Stream.of(FaultInjector.Fault.values())
                .collect(Collectors.groupingBy(
                        FaultInjector.Fault::role, TreeMap::new, Collectors.toCollection(ArrayList::new)));
        List<List<FaultInjector.Fault>> rounds = new ArrayList<>();
        for (int count = 0;
                count < FAULTS;
                count += rounds.get(rounds.size() - 1).size()) {
            List<FaultInjector.Fault> round = new ArrayList<>();
            kinds.forEach((role, own) -> {
                if (!rounds.isEmpty() && rounds.size() % own.size() == 0) {
                    Collections.shuffle(own, random);
                }
                if (!role.equals("BROKER") || rounds.size() % 7 == 2) {
                    round.add(own.get(rounds.size() % own.size()));
                }
            });
            rounds.add(round);
        }
        return rounds;
    }

    private static void runRound(
            List<FaultInjector.Fault> round,
            EventFeed trading,
            FaultInjector injector,
            Publisher publisher,
            ReplayOracle oracle)
            throws Exception {
        AtomicBoolean over = new AtomicBoolean();
        Consumer<Event> send = event -> {
            publisher.publish(event);
            oracle.expect(event);
        };
        CompletableFuture<Void> feed = CompletableFuture.runAsync(() -> {
            // Briskly while the fault strikes, and then at a trickle, which leaves the processor to the recovery.
            for (int sent = 0; !over.get(); sent++) {
                send.accept(trading.next());
                Deadline.after(Duration.ofMillis(sent < 100 ? 10 : 200)).await();
            }
            send.accept(trading.clock());
            publisher.flush();
        });
        try {
            injector.inflict(round);
        } finally {
            over.set(true);
        }
        feed.get();
    }

    private static void report(List<FaultInjector.Fault> plan, ReplayOracle oracle, List<Duration> handovers) {
        Map<FaultInjector.Fault, Integer> counts = new EnumMap<>(FaultInjector.Fault.class);
        plan.forEach(fault -> counts.merge(fault, 1, Integer::sum));
        System.out.printf(
                "%d faults, seed %d, no difference: %s%n%d entries, %d trades, %d lifecycle events, %d rejects, %d totals audited%n",
                plan.size(),
                SEED,
                counts,
                oracle.entries().size(),
                oracle.shard().stats().trades(),
                oracle.lifecycle().size(),
                oracle.rejects(),
                oracle.audited());
        Map<LifecycleEvent.Type, Integer> steps = new EnumMap<>(LifecycleEvent.Type.class);
        oracle.lifecycle().forEach(step -> steps.merge(step.type(), 1, Integer::sum));
        System.out.println(steps);
        if (!handovers.isEmpty()) {
            System.out.printf(
                    "%d hand-overs of shards: median %d ms, longest %d ms%n",
                    handovers.size(),
                    handovers.get(handovers.size() / 2).toMillis(),
                    handovers.get(handovers.size() - 1).toMillis());
        }
    }
}
