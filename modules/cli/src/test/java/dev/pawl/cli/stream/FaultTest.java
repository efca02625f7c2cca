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
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes suffer faults while events flow. After each, all that has ever been committed must equal an offline
 * replay. {@code -Dfaults=200} makes a long run, and {@code -Dseed=N} another. A failure leaves the logs behind.
 */
class FaultTest {
    private static final int FAULTS = Integer.getInteger("faults", 5);
    private static final long SEED = Long.getLong("seed", 1);

    private final TradingLog trading = new TradingLog(SEED);

    @Test
    void nothingIsLostOrDoubled(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) throws Exception {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.startAll();
            try (Bus bus = Bus.connect(cluster.config());
                    Referee referee = new Referee(bus);
                    Publisher publisher = new Publisher(bus)) {
                referee.publish(bus, trading.next(600));
                referee.awaitAgreement();
                Saboteur saboteur = new Saboteur(cluster, bus, SEED);
                List<Saboteur.Fault> plan = plan();
                for (int i = 0; i < plan.size(); i++) {
                    System.out.println("fault " + (i + 1) + " of " + FAULTS + ": " + plan.get(i));
                    saboteur.noteJournal();
                    suffer(plan.get(i), saboteur, publisher, referee);
                    referee.awaitAgreement();
                }
                assertThat(referee.lifecycle())
                        .extracting(LifecycleEvent::type)
                        .contains(
                                LifecycleEvent.Type.KNOCK_OUT,
                                LifecycleEvent.Type.FIXING,
                                LifecycleEvent.Type.CASH_FLOW,
                                LifecycleEvent.Type.CORRECTION);
                report(plan, referee, saboteur.handovers());
            }
        }
    }

    /** Every kind in turn, and then in seeded shuffles. */
    private static List<Saboteur.Fault> plan() {
        Random random = new Random(SEED);
        List<Saboteur.Fault> kinds = Arrays.asList(Saboteur.Fault.values());
        List<Saboteur.Fault> plan = new ArrayList<>();
        while (plan.size() < FAULTS) {
            plan.addAll(kinds);
            Collections.shuffle(kinds, random);
        }
        return plan.subList(0, FAULTS);
    }

    private void suffer(Saboteur.Fault fault, Saboteur saboteur, Publisher publisher, Referee referee)
            throws Exception {
        AtomicBoolean over = new AtomicBoolean();
        Consumer<Event> send = event -> {
            publisher.publish(event);
            referee.expect(event);
        };
        CompletableFuture<Void> feed = CompletableFuture.runAsync(() -> {
            // Briskly while the fault strikes, and then at a trickle, which leaves the processor to the recovery.
            for (int sent = 0; !over.get(); sent++) {
                send.accept(trading.next());
                Deadline.after(Duration.ofMillis(sent < 200 ? 5 : 200)).await();
            }
            send.accept(trading.clock());
            publisher.flush();
        });
        try {
            saboteur.inflict(fault);
        } finally {
            over.set(true);
        }
        feed.get();
    }

    private static void report(List<Saboteur.Fault> plan, Referee referee, List<Duration> handovers) {
        Map<Saboteur.Fault, Integer> counts = new EnumMap<>(Saboteur.Fault.class);
        plan.forEach(fault -> counts.merge(fault, 1, Integer::sum));
        System.out.printf(
                "%d faults, seed %d, no difference: %s%n%d entries, %d trades, %d lifecycle events, %d rejects%n",
                plan.size(),
                SEED,
                counts,
                referee.entries().size(),
                referee.shard().stats().trades(),
                referee.lifecycle().size(),
                referee.rejects());
        if (!handovers.isEmpty()) {
            System.out.printf(
                    "%d hand-overs of shards: median %d ms, longest %d ms%n",
                    handovers.size(),
                    handovers.get(handovers.size() / 2).toMillis(),
                    handovers.get(handovers.size() - 1).toMillis());
        }
    }
}
