package dev.pawl.monitor;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The risk monitor's metrics, which outlive its terms as leader. */
final class MonitorMeters {
    final Counter alerts;
    final Counter marks;
    final Counter riskRuns;
    /** When the sequencer sent the oldest entry that the published P&amp;L does not reflect. */
    volatile @Nullable Instant waitingSince;

    MonitorMeters(MeterRegistry registry) {
        alerts = Counter.builder("pawl.alerts")
                .description("Alerts published, raised or cleared")
                .register(registry);
        marks = Counter.builder("pawl.marks")
                .description("Closing marks published")
                .register(registry);
        riskRuns = Counter.builder("pawl.risk.runs")
                .description("Runs of bucketed risk published")
                .register(registry);
        Gauge.builder("pawl.monitor.lag.seconds", this::lagSeconds)
                .description("How long the oldest journal entry that the published P&L does not reflect has waited")
                .register(registry);
    }

    private double lagSeconds() {
        Instant since = waitingSince;
        return since == null
                ? 0
                : Math.max(0, Duration.between(since, Instant.now()).toMillis() / 1e3);
    }
}
