package dev.pawl.monitor;

import dev.pawl.analytics.risk.BucketedRisks;
import dev.pawl.bus.Deadline;
import dev.pawl.core.Shard;
import dev.pawl.domain.result.BucketedRisk;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Works out bucketed risk on a thread of its own, which rests three times as long as it works. */
final class RiskRuns implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RiskRuns.class);
    private static final int REST = 3;
    /** The work that a run may do before its first rest, so that a small book is not kept waiting. */
    private static final Duration FIRST_STRETCH = Duration.ofSeconds(2);

    private final Duration interval;
    private final @Nullable String base;
    private @Nullable FutureTask<BucketedRisks.Report> running;
    private Deadline next = Deadline.after(Duration.ZERO);
    private long sequence = -1;
    private int size;

    RiskRuns(Duration interval, @Nullable String base) {
        this.interval = interval;
        this.base = base;
    }

    /** Starts a run on the shard as it now stands, unless one is under way, too recent, or has seen the same entries. */
    void startIfDue(Shard shard) {
        if (running != null && shard.size() > size + size / 10) {
            // A book that is still being loaded would keep the whole one waiting.
            running.cancel(true);
            running = null;
        }
        if (running == null && next.hasPassed() && shard.sequence() > Math.max(sequence, 0)) {
            sequence = shard.sequence();
            size = shard.size();
            next = Deadline.after(interval);
            BucketedRisks risks = new BucketedRisks(shard, base);
            running = new FutureTask<>(() -> risks.run(false, trade -> true, new Rests()));
            Thread thread = new Thread(running, "pawl-bucketed-risk");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** The figures of a run that has ended since the last call. */
    Optional<List<BucketedRisk>> take() {
        FutureTask<BucketedRisks.Report> run = running;
        if (run == null || !run.isDone()) {
            return Optional.empty();
        }
        running = null;
        try {
            return Optional.of(run.get().risks());
        } catch (ExecutionException e) {
            LOG.error("a run of bucketed risk failed; the last figures stand", e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Optional.empty();
    }

    @Override
    public void close() {
        if (running != null) {
            running.cancel(true);
        }
    }

    private static final class Rests implements Runnable {
        private long workingSince = System.nanoTime() + FIRST_STRETCH.toNanos();

        @Override
        public void run() {
            long worked = System.nanoTime() - workingSince;
            if (worked > 0) {
                Deadline.after(Duration.ofNanos(REST * worked)).await();
                workingSince = System.nanoTime();
            }
        }
    }
}
