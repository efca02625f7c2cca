package dev.pawl.monitor;

import dev.pawl.analytics.risk.RiskOptions;
import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.Health;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.Service;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.core.ShardOptions;
import dev.pawl.pricing.live.proxy.taylor.ProxyExchange;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;

/**
 * The risk monitor role: it follows the journal with its own copy of every trade, so it never holds up the engines. Any
 * number may run, and one is active.
 */
public final class MonitorRole {
    /** A close values every trade afresh, in one step. */
    private static final Duration LONGEST_STEP = Duration.ofMinutes(30);

    private MonitorRole() {}

    /** For a process that also runs an engine. The two then share their solves. */
    public static Service startBesideEngine(Bus bus, MeterRegistry registry) {
        Service role = start(bus, registry);
        ProxyExchange exchange = ProxyExchange.open();
        return new Service() {
            @Override
            public Health health() {
                return role.health();
            }

            @Override
            public void close() {
                exchange.close();
                role.close();
            }
        };
    }

    public static Service start(Bus bus, MeterRegistry registry) {
        Config config = bus.config();
        ShardOptions shard = ShardOptions.LIVE
                .withRefresh(config.get(Setting.REFRESH))
                .withWorkLimit(config.get(Setting.WORK_LIMIT));
        RiskOptions risk = new RiskOptions(
                config.given(Setting.ALERT_INTERVAL).orElse(null),
                config.get(Setting.STALE_AFTER),
                config.given(Setting.BASE_CURRENCY).orElse(null),
                config.get(Setting.MARKS_KEPT));
        int shards = bus.prepare();
        bus.prepareMonitor();
        MonitorMeters meters = new MonitorMeters(registry);
        return new LeaderElection(
                bus,
                "risk-monitor",
                Topic.MONITOR,
                registry,
                LONGEST_STEP,
                transactions -> new ActiveMonitor(
                        bus, transactions, MonitorRecovery.run(bus, shards, shard), shard, risk, meters));
    }
}
