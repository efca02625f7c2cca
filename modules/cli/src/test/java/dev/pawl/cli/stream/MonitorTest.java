package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.analytics.risk.BucketedRisks;
import dev.pawl.analytics.risk.RiskMonitor;
import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.bus.Bus;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Service;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.WireForm;
import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.state.Fact;
import dev.pawl.engine.LocalStack;
import dev.pawl.monitor.MonitorRole;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The risk monitor's topics, against a replay of the journal that nothing disturbs. */
@SuppressWarnings("try") // the roles only need to be running
class MonitorTest {
    private final List<Alert> alerts = new ArrayList<>();
    private final List<ClosingMark> marks = new ArrayList<>();
    private final TradingLog trading = new TradingLog(7, true);

    private RiskMonitor replay(Installation site) {
        alerts.clear();
        marks.clear();
        RiskMonitor monitor = RiskMonitor.create(
                ShardOptions.LIVE, new Shard.Listener() {}, RiskOptions.DEFAULT, new RiskMonitor.Listener() {
                    @Override
                    public void alert(Alert alert) {
                        alerts.add(alert);
                    }

                    @Override
                    public void mark(ClosingMark mark) {
                        marks.add(mark);
                    }
                });
        site.journal(1).forEach(monitor::apply);
        return monitor;
    }

    /** Publishes some events and a clock, and returns that clock's sequence number once it is in the journal. */
    private long publish(Installation site, int events) {
        site.publish(trading.next(events));
        Event clock = trading.clock();
        site.publish(List.of(clock));
        List<Entry> found = new ArrayList<>();
        Node.until(
                "the clock",
                () -> found.addAll(site.journal(1).stream()
                        .filter(entry -> entry.event().equals(clock))
                        .toList()));
        return found.get(0).sequence();
    }

    private static List<Pnl> pnlAt(Installation site, long sequence) {
        return site
                .read(
                        Topic.PNL,
                        all -> all.stream().anyMatch(each -> each.tradeId() == null && each.sequence() == sequence))
                .stream()
                .filter(each -> each.sequence() == sequence)
                .toList();
    }

    @Test
    void aMonitorThatIsKilledAgainAndAgainPublishesWhatAReplayGives(@TempDir Path folder) throws Exception {
        try (Installation site = new Installation();
                LocalStack stack = LocalStack.onBroker(site.config)) {
            site.produce(
                    Topic.MARKET,
                    Installation.json(
                            "{'type':'limit','time':'2021-01-04T09:00:00Z','book':'north','measure':'delta','max':3}"));
            for (int round = 0; round < 2; round++) {
                publish(site, 250);
                long before = site.bus.partitions(Topic.MONITOR).isEmpty()
                        ? 0
                        : site.bus.end(site.bus.partition(Topic.MONITOR, 0));
                try (Node process = Node.pawl(
                                folder.resolve(round + ".log"),
                                "risk-monitor",
                                "--wire",
                                "json",
                                "--bootstrap",
                                site.config.get(Setting.BOOTSTRAP),
                                "--set",
                                "topic.prefix=" + site.config.get(Setting.TOPIC_PREFIX),
                                "--set",
                                "connect.timeout=60s",
                                "--set",
                                "instance.id=one")
                        .awaitReady()) {
                    Node.until("a commit to begin", () -> site.bus.end(site.bus.partition(Topic.MONITOR, 0)) > before);
                }
            }
            long end = publish(site, 100);
            try (Bus bus = Bus.connect(
                            site.config.with(Setting.INSTANCE_ID, "one").with(Setting.WIRE, WireForm.JSON));
                    Service last = MonitorRole.start(bus, new SimpleMeterRegistry())) {
                RiskMonitor replayed = replay(site);
                PnlReport report = replayed.pnl();
                assertThat(pnlAt(site, end))
                        .map(Json::write)
                        .containsAll(Stream.concat(report.totals().stream(), report.trades().stream())
                                .map(Json::write)
                                .toList());
                assertThat(site.read(Topic.ALERTS, all -> true))
                        .anyMatch(alert -> alert.kind() == Alert.Kind.LIMIT)
                        .isEqualTo(alerts);
                assertThat(site.read(Topic.MARKS, all -> true))
                        .anyMatch(ClosingMark::restated)
                        .map(Json::write)
                        .isEqualTo(marks.stream().map(Json::write).toList());
                List<BucketedRisk> risks = new BucketedRisks(replayed.shard(), null)
                        .run(false, trade -> true, () -> {})
                        .risks();
                assertThat(risks).isNotEmpty();
                site.read(Topic.RISK, all -> all.containsAll(risks));
                site.read(
                        Topic.DIARY,
                        all -> all.stream().anyMatch(diary -> !diary.items().isEmpty()));
            }
            try (RawRecordReader raw = RawRecordReader.fromBeginning(site.bus, site.bus.partitions(Topic.ALERTS))) {
                assertThat(new String(raw.next().get(0).value(), StandardCharsets.UTF_8))
                        .isEqualTo(Json.write(alerts.get(0)));
            }
        }
    }

    @Test
    void withTheJournalsStartGoneItTakesTheTradesFromTheEngines() throws Exception {
        try (Installation site = new Installation();
                LocalStack stack = LocalStack.onBroker(site.config)) {
            long end = publish(site, 150);
            Map<String, Double> values = new HashMap<>();
            replay(site).shard().valuations().forEach(trade -> values.put(trade.tradeId(), trade.value()));
            site.read(
                    Topic.STATE,
                    facts -> facts.stream()
                                    .filter(fact -> fact instanceof Fact.Progress at && at.sequence() == end)
                                    .count()
                            == 2);
            for (int shard = 0; shard < 2; shard++) {
                site.expire(Topic.JOURNAL, shard);
            }
            try (Service monitor = MonitorRole.start(site.bus, new SimpleMeterRegistry())) {
                assertThat(pnlAt(site, end))
                        .filteredOn(each -> each.tradeId() != null)
                        .hasSize(values.size())
                        .allSatisfy(each -> assertThat(each.value()).isEqualTo(values.get(each.tradeId())));
                site.publish(List.of(trading.clock()));
                assertThat(pnlAt(site, end + 1)).isNotEmpty();
            }
        }
    }
}
