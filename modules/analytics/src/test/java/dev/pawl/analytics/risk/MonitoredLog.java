package dev.pawl.analytics.risk;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.codec.Json;
import dev.pawl.codec.Wire;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;

/** A risk monitor fed with events that are written as JSON with single quotes. Times are in June 2026, as {@code 02T15:00}. */
final class MonitoredLog implements RiskMonitor.Listener {
    final List<Alert> alerts = new ArrayList<>();
    final List<ClosingMark> marks = new ArrayList<>();
    RiskMonitor monitor;
    private final ShardOptions shard;
    private final RiskOptions options;
    private final Intake intake = new Intake();
    private final Map<String, byte[]> stored = new HashMap<>();

    MonitoredLog(String base) {
        this(base, ShardOptions.OFFLINE);
    }

    MonitoredLog(String base, ShardOptions shard) {
        this.shard = shard;
        options = new RiskOptions(null, Duration.ofHours(1), base, 5);
        monitor = RiskMonitor.restore(shard, options, this, List.of());
    }

    /** On Monday afternoon: ACME at 100 with a vol of 20%, and a rate of 5%. */
    static MonitoredLog open(String base) {
        return new MonitoredLog(base)
                .send("rates", "01T14:00", "'rate':0.05")
                .send("volatility", "01T14:00", "'symbol':'ACME','vol':0.2")
                .tick("01T14:00", "ACME", 100);
    }

    static Instant at(String time) {
        return Instant.parse("2026-06-" + time + ":00Z");
    }

    /** The textbook formula, with no dividends, for the expiry that the tests use. */
    static double call(String time, double spot, double rate, double vol) {
        double years = Duration.between(at(time), Instant.parse("2027-06-01T21:00:00Z"))
                        .toSeconds()
                / (365 * 86_400.0);
        double deviation = vol * Math.sqrt(years);
        double d1 = (Math.log(spot / 100) + rate * years) / deviation + deviation / 2;
        NormalDistribution normal = new NormalDistribution();
        return spot * normal.cumulativeProbability(d1)
                - 100 * Math.exp(-rate * years) * normal.cumulativeProbability(d1 - deviation);
    }

    MonitoredLog tick(String time, String symbol, double price) {
        return send("tick", time, "'symbol':'" + symbol + "','price':" + price);
    }

    /** The product is on ACME unless it says otherwise. */
    MonitoredLog book(String time, String id, String fields, String product) {
        return send(
                "book",
                time,
                "'tradeId':'" + id + "','book':'desk'," + fields + ",'product':{"
                        + (product.contains("underlying") ? "" : "'underlying':'ACME',") + product + "}");
    }

    MonitoredLog send(String type, String time, String fields) {
        return send(("{'type':'" + type + "','time':'" + at(time) + "'" + (fields.isEmpty() ? "" : "," + fields) + "}")
                .replace('\'', '"'));
    }

    MonitoredLog send(String json) {
        intake.admit(new Input(Json.event(json), new Origin.Generated("a test")))
                .ifPresent(monitor::apply);
        return this;
    }

    /** Goes on from what it has stored, as bytes. */
    void restart() {
        Changes<Fact> changes = monitor.drainChanges();
        changes.written().forEach(fact -> stored.put(fact.key(), Wire.FACT.encode(fact)));
        changes.deleted().forEach(stored::remove);
        monitor = RiskMonitor.restore(
                shard,
                options,
                this,
                stored.values().stream().map(Wire.FACT::decode).toList());
    }

    /** By its key on the topic. */
    Pnl pnl(String key) {
        PnlReport report = monitor.pnl();
        return Stream.concat(report.trades().stream(), report.totals().stream())
                .filter(line -> line.key().equals(key))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void alert(Alert alert) {
        alerts.add(alert);
    }

    @Override
    public void mark(ClosingMark mark) {
        marks.add(mark);
    }
}
