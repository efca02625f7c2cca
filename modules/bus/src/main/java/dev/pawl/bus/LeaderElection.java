package dev.pawl.bus;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Internal. Runs a job in one process at a time: the one to which the consumer group assigns a topic's partition 0. */
public final class LeaderElection implements Service {
    /** One term as leader. It starts from the last commit, and is discarded on any failure. */
    public interface Term extends AutoCloseable {
        /** Does a little work, or waits briefly for some. */
        void step();

        @Override
        void close();
    }

    private static final Logger LOG = LoggerFactory.getLogger(LeaderElection.class);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(50);

    /** Long enough for a former leader to learn that it was replaced, rather than restart and fence its successor. */
    private static final Duration BACK_OFF = Duration.ofSeconds(1);

    private final Bus bus;
    private final String role;
    private final Function<TransactionalWriter, Term> terms;
    private final GroupMembership membership;
    private final Thread worker;
    private final ProgressWatchdog progress;
    private boolean wasRefused;
    private volatile boolean leading;
    private volatile boolean closed;
    private volatile Health jobHealth;

    public LeaderElection(
            Bus bus,
            String role,
            Topic<?> electionTopic,
            MeterRegistry meters,
            Function<TransactionalWriter, Term> terms) {
        this(bus, role, electionTopic, meters, ProgressWatchdog.LONGEST_STEP, terms);
    }

    /** For a job whose steps may rightly take as long as {@code longestStep}. */
    public LeaderElection(
            Bus bus,
            String role,
            Topic<?> electionTopic,
            MeterRegistry meters,
            Duration longestStep,
            Function<TransactionalWriter, Term> terms) {
        progress = new ProgressWatchdog(longestStep);
        Gauge.builder("pawl.stalled.seconds", progress::stalledSeconds)
                .description(ProgressWatchdog.DESCRIPTION)
                .tag("role", role)
                .register(meters);
        this.bus = bus;
        this.role = role;
        this.terms = terms;
        jobHealth = Health.waiting(role + ": starting");
        membership = new GroupMembership(bus, role, electionTopic, new Candidate());
        worker = ServiceThreads.start(role, this::run);
    }

    @Override
    public Health health() {
        Health groupHealth = membership.health();
        if (jobHealth.state() == Health.State.FAILED) {
            return jobHealth;
        }
        if (!worker.isAlive()) {
            return Health.failed(role + ": stopped");
        }
        return groupHealth.state() != Health.State.READY
                ? groupHealth
                : leading ? progress.adjustHealth(role, jobHealth) : Health.ready(role + ": standing by");
    }

    @Override
    public void close() {
        closed = true;
        ServiceThreads.stop(worker, Duration.ofSeconds(3));
        membership.close();
    }

    private void run() {
        while (!closed && jobHealth.state() != Health.State.FAILED) {
            if (leading) {
                runTerm();
            } else {
                progress.reassigned();
                Deadline.after(POLL_INTERVAL).await();
            }
        }
    }

    private void runTerm() {
        try (TransactionalWriter transactions = new TransactionalWriter(bus, role);
                Term term = begin(transactions)) {
            progress.resumed();
            jobHealth = Health.ready(role + ": active");
            LOG.info("{}", jobHealth.detail());
            while (leading && !closed) {
                long commits = transactions.commits();
                progress.beginStep();
                term.step();
                progress.endStep(transactions.commits() > commits);
            }
            jobHealth = Health.waiting(role + ": starting");
        } catch (UnrecoverableException e) {
            jobHealth = Health.failed(role + ": " + e.getMessage());
        } catch (RuntimeException e) {
            jobHealth = Health.waiting(role + ": " + bus.config().explain(e));
            progress.failed(bus.config().explain(e));
            wasRefused |= TransactionalWriter.isRefusal(e);
            if (!closed) {
                boolean defect = !(e instanceof KafkaException || e instanceof BusException);
                LOG.warn("{}; resuming from the last commit", jobHealth.detail(), defect ? e : null);
                Deadline.after(BACK_OFF).await();
            }
        }
    }

    private Term begin(TransactionalWriter transactions) {
        if (wasRefused) {
            bus.checkSettings();
            wasRefused = false;
        }
        return terms.apply(transactions);
    }

    private final class Candidate implements GroupMembership.Member {
        @Override
        public void gained(TopicPartition partition) {
            if (partition.partition() == 0) {
                leading = true;
            }
        }

        @Override
        public void lost(TopicPartition partition) {
            if (partition.partition() == 0) {
                leading = false;
            }
        }

        @Override
        public void poll(KafkaConsumer<String, byte[]> consumer) {
            consumer.poll(POLL_INTERVAL.multipliedBy(2));
        }
    }
}
