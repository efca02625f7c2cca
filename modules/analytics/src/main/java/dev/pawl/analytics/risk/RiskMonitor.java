package dev.pawl.analytics.risk;

import dev.pawl.analytics.ForwardingListener;
import dev.pawl.analytics.alert.Alerts;
import dev.pawl.analytics.pnl.ClosingMarks;
import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.analytics.pnl.TradePnl;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Fixing;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.RiskFact;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A shard of all the trades, with their alerts, closing marks and P&amp;L. Like a shard it is a pure function of the
 * journal, so a live run, a restart and a replay agree. Not thread-safe.
 *
 * <p>It checks for alerts after an entry if an interval has passed since the last check, after every limit and clock,
 * and at the last entry before a pause of an interval or before a close.
 */
public final class RiskMonitor {
    /** Receives what applying entries produces, in order. */
    public interface Listener {
        default void alert(Alert alert) {}

        default void mark(ClosingMark mark) {}

        /** Without alerts, a check prices only new trades. */
        default boolean wantsAlerts() {
            return true;
        }

        /** Whether a day's closes are to be marked. */
        default boolean wantsMarks(LocalDate date) {
            return true;
        }
    }

    private final Shard shard;
    private final RiskOptions options;
    private final Listener listener;
    private final Changes.Log<Fact> log;
    private final ClosingMarks marks;
    private final TradePnl pnl;
    private final Alerts alerts;

    /** The trades whose past the present entry has changed, each with the earliest step that it touched. */
    private final Map<String, Instant> corrected = new HashMap<>();

    private RiskFact.Checked checked = new RiskFact.Checked(0, StoredMarket.LONG_AGO);

    private RiskMonitor(
            Function<Shard.Listener, Shard> shards,
            Shard.Listener outputs,
            RiskOptions options,
            Listener listener,
            Changes.Log<Fact> log) {
        this.options = options;
        this.listener = listener;
        this.log = log;
        shard = shards.apply(new ForwardingListener(outputs) {
            @Override
            public void lifecycle(LifecycleEvent event) {
                corrected.merge(event.tradeId(), event.time(), BinaryOperator.minBy(Comparator.naturalOrder()));
                super.lifecycle(event);
            }
        });
        marks = new ClosingMarks(shard, options.keptDays(), log, listener::mark);
        pnl = new TradePnl(shard, marks, log);
        alerts = new Alerts(shard, this::pnl, options.staleAfter(), log, listener::alert);
    }

    /** An empty one that keeps no record of its changes. */
    public static RiskMonitor create(
            ShardOptions shard, Shard.Listener outputs, RiskOptions options, Listener listener) {
        return new RiskMonitor(each -> Shard.create(shard, each), outputs, options, listener, Changes.Log.discarding());
    }

    /** One that goes on from its stored facts, or from those of a shard, and reports its changes. */
    public static RiskMonitor restore(
            ShardOptions shard, RiskOptions options, Listener listener, Collection<? extends Fact> facts) {
        RiskMonitor monitor = new RiskMonitor(
                each -> Shard.restore(shard, each, facts),
                new Shard.Listener() {},
                options,
                listener,
                Changes.Log.recording());
        facts.forEach(monitor::restore);
        return monitor;
    }

    /** For reading. Entries go through {@link #apply}. */
    public Shard shard() {
        return shard;
    }

    public void apply(Entry entry) {
        boolean mayClose = marks.mayCloseBefore(entry);
        if (checked.sequence() < shard.sequence() && (mayClose || isIntervalBetween(shard.clock(), entry.time()))) {
            check();
        }
        if (mayClose) {
            marks.closeBefore(entry, listener::wantsMarks);
        }
        if (entry.event() instanceof Fixing) {
            // What merely falls due with its time is no correction.
            shard.pass(entry.sequence(), entry.time());
        }
        corrected.clear();
        shard.apply(entry);
        if (entry.event() instanceof Fixing) {
            marks.restate(corrected);
        }
        if (entry.event() instanceof Clock
                || entry.event() instanceof RiskLimit
                || isIntervalBetween(checked.time(), shard.clock())) {
            check();
        }
    }

    /** Every trade's P&amp;L as it now stands, and the totals. Asking changes nothing. */
    public PnlReport pnl() {
        return pnl(shard.outlooks());
    }

    /** The alerts that have been raised and not cleared. */
    public List<Alert> standingAlerts() {
        return alerts.standing().stream().map(RiskFact.Raised::alert).toList();
    }

    /** What to store since the last call. */
    public Changes<Fact> drainChanges() {
        Changes<Fact> ofShard = shard.drainChanges();
        ofShard.written().forEach(log::put);
        ofShard.deleted().forEach(log::remove);
        return log.drain();
    }

    /** Its whole state. */
    public List<Fact> facts() {
        return Stream.of(
                        shard.facts().stream(),
                        Stream.of(checked),
                        marks.facts(),
                        pnl.facts(),
                        alerts.standing().stream())
                .<Fact>flatMap(facts -> facts)
                .toList();
    }

    private PnlReport pnl(List<TradeOutlook> trades) {
        return PnlReport.of(trades, pnl, marks, shard, options.base());
    }

    private void check() {
        checked = new RiskFact.Checked(shard.sequence(), shard.clock());
        log.put(checked);
        // A late tick may have become a closing price.
        marks.restate(Map.of());
        List<TradeOutlook> trades = shard.outlooks();
        pnl.takeFirstValues(trades);
        if (listener.wantsAlerts()) {
            alerts.check(trades);
        }
    }

    private boolean isIntervalBetween(Instant from, Instant to) {
        return !to.isBefore(from.plus(options.intervalFor(shard.size())));
    }

    private void restore(Fact fact) {
        if (fact instanceof RiskFact.Checked last) {
            checked = last;
        } else if (fact instanceof RiskFact.Raised raised) {
            alerts.restore(raised);
        } else if (fact instanceof RiskFact.FirstValue first) {
            pnl.restore(first);
        } else if (fact instanceof RiskFact other) {
            marks.restore(other);
        }
    }
}
