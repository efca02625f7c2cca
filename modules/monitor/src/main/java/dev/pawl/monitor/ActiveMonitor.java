package dev.pawl.monitor;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.analytics.risk.RiskMonitor;
import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.ChangelogWriter;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.JournalCursors;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.codec.Wire;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The risk monitor while it is leader. Alerts and marks go in one transaction with the state and the journal offsets that
 * brought them about, so each comes once. P&amp;L, diaries and bucketed risk are snapshots, taken as time allows.
 */
final class ActiveMonitor implements LeaderElection.Term {
    private static final Duration IDLE = Duration.ofMillis(50);
    private static final Duration COMMIT_INTERVAL = Duration.ofMillis(500);
    /** After a snapshot of P&amp;L, the next waits this many times as long as that one took. */
    private static final int REST = 4;

    private static final Duration LONGEST_REST = Duration.ofSeconds(15);

    private final TransactionalWriter transactions;
    private final MonitorMeters meters;
    private final RiskMonitor monitor;
    private final ChangelogWriter<Fact> state;
    private final TopicCodec<Alert> alertCodec;
    private final TopicCodec<ClosingMark> markCodec;
    private final LatestRecords<Pnl> pnl;
    private final LatestRecords<BucketedRisk> risk;
    private final DiaryRecords diaries;
    private final RiskRuns riskRuns;
    private final JournalCursors journal;
    private final int recordsPerCommit;
    private final List<Alert> alerts = new ArrayList<>();
    private final List<ClosingMark> marks = new ArrayList<>();
    private Checkpoint committed;
    private Deadline nextSnapshot = Deadline.after(Duration.ZERO);
    private Deadline overdue = Deadline.after(LONGEST_REST);
    private long snapshotSequence;

    ActiveMonitor(
            Bus bus,
            TransactionalWriter transactions,
            MonitorRecovery.Recovered recovered,
            ShardOptions shard,
            RiskOptions options,
            MonitorMeters meters) {
        this.transactions = transactions;
        this.meters = meters;
        recordsPerCommit =
                (int) Math.max(1, bus.config().get(Setting.VALUATION_RATE) * COMMIT_INTERVAL.toMillis() / 1_000);
        alertCodec = bus.codec(Topic.ALERTS).registered();
        markCodec = bus.codec(Topic.MARKS).registered();
        pnl = new LatestRecords<>(bus, Topic.PNL);
        risk = new LatestRecords<>(bus, Topic.RISK);
        diaries = new DiaryRecords(bus);
        riskRuns = new RiskRuns(bus.config().get(Setting.RISK_INTERVAL), options.base());
        monitor = RiskMonitor.restore(shard, options, new Outputs(), recovered.facts());
        committed = recovered.checkpoint();
        state = new ChangelogWriter<>(
                bus,
                bus.partition(Topic.MONITOR, 0),
                committed,
                Wire.FACT,
                monitor::facts,
                recovered.facts().size());
        if (!recovered.unsaved().written().isEmpty()) {
            commit(recovered.unsaved(), recovered.offsets());
        }
        journal = new JournalCursors(bus, recovered.offsets());
    }

    @Override
    public void step() {
        long before = monitor.shard().sequence();
        boolean isCaughtUp = applyEntries();
        List<Pnl> totals = List.of();
        // While it catches up, snapshots would only put it further behind.
        if ((isCaughtUp || overdue.hasPassed()) && nextSnapshot.hasPassed()) {
            totals = monitor.shard().sequence() > snapshotSequence ? takeSnapshot() : totals;
            riskRuns.startIfDue(monitor.shard());
        }
        riskRuns.take().ifPresent(this::replaceRisk);

        alerts.forEach(alert -> transactions.send(alertCodec.record(0, alert.key(), alert)));
        marks.forEach(mark -> transactions.send(markCodec.record(0, mark.key(), mark)));
        pnl.send(transactions, recordsPerCommit);
        totals.forEach(total -> pnl.sendNow(transactions, total.key(), total));
        diaries.records.send(transactions, recordsPerCommit);
        risk.send(transactions, Integer.MAX_VALUE);
        if (monitor.shard().sequence() > before) {
            commit(monitor.drainChanges(), journal.offsets());
        } else {
            transactions.commit();
        }
        if (monitor.shard().sequence() == snapshotSequence) {
            meters.waitingSince = null;
        }
        meters.alerts.increment(alerts.size());
        meters.marks.increment(marks.size());
        alerts.clear();
        marks.clear();
    }

    @Override
    public void close() {
        meters.waitingSince = null;
        riskRuns.close();
        journal.close();
    }

    /** Applies what comes until it is time to commit, and returns whether it has had to wait for more. */
    private boolean applyEntries() {
        boolean hasWaited = false;
        for (Deadline end = Deadline.after(COMMIT_INTERVAL); !end.hasPassed(); ) {
            Entry entry = journal.poll(IDLE);
            long due = monitor.shard().sequence() + 1;
            if (entry == null) {
                hasWaited = true;
            } else if (entry.sequence() > due) {
                throw new BusException(
                        "the journal goes on at entry " + entry.sequence() + ", where " + due + " is due");
            } else if (entry.sequence() == due) {
                Instant sent = journal.sent();
                meters.waitingSince = meters.waitingSince == null ? sent : meters.waitingSince;
                monitor.apply(entry);
                hasWaited |= sent != null && sent.plus(COMMIT_INTERVAL).isAfter(Instant.now());
            }
        }
        return hasWaited;
    }

    /** Queues every trade's P&amp;L and diary, and returns the totals. */
    private List<Pnl> takeSnapshot() {
        long start = System.nanoTime();
        snapshotSequence = monitor.shard().sequence();
        PnlReport report = monitor.pnl();
        report.trades().forEach(trade -> pnl.put(trade.key(), trade));
        pnl.retain(Stream.concat(report.trades().stream(), report.totals().stream())
                .map(Pnl::key)
                .collect(Collectors.toSet()));
        diaries.update(monitor.shard().outlooks(), snapshotSequence);
        nextSnapshot =
                Deadline.after(Duration.ofNanos(Math.min(REST * (System.nanoTime() - start), LONGEST_REST.toNanos())));
        overdue = Deadline.after(LONGEST_REST);
        return report.totals();
    }

    private void replaceRisk(List<BucketedRisk> figures) {
        figures.forEach(each -> risk.put(each.key(), each));
        risk.retain(figures.stream().map(BucketedRisk::key).collect(Collectors.toSet()));
        meters.riskRuns.increment();
    }

    private void commit(Changes<Fact> changes, List<Long> offsets) {
        committed = state.commit(transactions, changes, MonitorRecovery.withOffsets(committed, offsets))
                .checkpoint();
    }

    private final class Outputs implements RiskMonitor.Listener {
        @Override
        public void alert(Alert alert) {
            alerts.add(alert);
        }

        @Override
        public void mark(ClosingMark mark) {
            marks.add(mark);
        }
    }
}
