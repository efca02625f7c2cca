package dev.pawl.analytics.alert;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.core.Shard;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.RiskFact;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The alerts that stand. Each is published once when it is raised, and once when it clears. */
public final class Alerts {
    private final Shard shard;
    private final LimitCheck limits;
    private final Duration staleAfter;
    private final Changes.Log<Fact> log;
    private final Consumer<Alert> listener;
    private final SortedMap<String, RiskFact.Raised> raised = new TreeMap<>();

    /** {@code pnl} gives the P&amp;L of some trades, for limits on loss. */
    public Alerts(
            Shard shard,
            Function<List<TradeOutlook>, PnlReport> pnl,
            Duration staleAfter,
            Changes.Log<Fact> log,
            Consumer<Alert> listener) {
        this.shard = shard;
        this.staleAfter = staleAfter;
        this.log = log;
        this.listener = listener;
        limits = new LimitCheck(shard, pnl);
    }

    public void restore(RiskFact.Raised fact) {
        raised.put(fact.alert().key(), fact);
    }

    public Collection<RiskFact.Raised> standing() {
        return Collections.unmodifiableCollection(raised.values());
    }

    public void check(List<TradeOutlook> trades) {
        List<Finding> findings = new ArrayList<>(limits.findings(trades));
        findings.addAll(new TradeCheck(shard).findings(trades));
        findings.addAll(new StaleSpotCheck(shard, staleAfter).findings(trades));
        SortedMap<String, RiskFact.Raised> unseen = new TreeMap<>(raised);
        for (Finding finding : findings) {
            RiskFact.Raised standing = unseen.remove(finding.alert().key());
            if (standing == null && finding.raises()) {
                RiskFact.Raised fact = new RiskFact.Raised(finding.alert(), finding.pending());
                restore(fact);
                log.put(fact);
                listener.accept(finding.alert());
            } else if (standing != null && !finding.raises() && !finding.holds().test(standing)) {
                clear(standing, finding.alert());
            }
        }
        unseen.values().stream()
                .filter(standing -> !limits.isHidden(standing))
                .forEach(standing -> clear(standing, null));
    }

    /** {@code now} is absent if the alert's subject is gone, or far from needing one. */
    private void clear(RiskFact.Raised standing, @Nullable Alert now) {
        Alert old = standing.alert();
        raised.remove(old.key());
        log.remove(standing.key());
        listener.accept(new Alert(
                shard.clock(),
                shard.sequence(),
                old.kind(),
                Alert.State.CLEARED,
                old.book(),
                old.tradeId(),
                old.symbol(),
                old.currency(),
                old.measure(),
                old.due(),
                now == null ? null : now.value(),
                (now == null ? old : now).threshold(),
                now != null
                        ? now.detail()
                        : switch (old.kind()) {
                            case LIMIT -> "the limit or the exposure is gone";
                            case BARRIER -> "the barrier is no longer near, or has been hit";
                            case STALE_SPOT -> "no live trade depends on it";
                            case DECISION -> "the decision is no longer ahead";
                        }));
    }
}
