package dev.pawl.benchmarks;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Service;
import dev.pawl.bus.Setting;
import dev.pawl.dashboard.Dashboard;
import dev.pawl.dashboard.DashboardOptions;
import dev.pawl.domain.LimitMeasure;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.time.Moment;
import dev.pawl.monitor.MonitorRole;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A risk monitor and a dashboard beside a load test, with limits on every book, and the monitor's lag sampled each second. */
final class MonitorLoad implements AutoCloseable {
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Bus bus;
    private final Service monitor;
    private final Dashboard dashboard;
    private final ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
    private final List<Double> lags = new CopyOnWriteArrayList<>();

    MonitorLoad(Config config) {
        bus = Bus.connect(config.with(Setting.BASE_CURRENCY, "USD"));
        monitor = MonitorRole.startBesideEngine(bus, meters);
        try {
            dashboard = Dashboard.start(bus, DashboardOptions.loopback(0));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        System.err.println("dashboard at " + dashboard.url());
    }

    /** Limits that are never crossed, but must be checked all the same. */
    static Stream<Event> limitsFor(List<Event> opening) {
        Moment time = opening.get(opening.size() - 1).time();
        return opening.stream()
                .flatMap(event -> event instanceof TradeEvent.Book booking ? Stream.of(booking.book()) : Stream.empty())
                .distinct()
                .flatMap(book -> Stream.of(LimitMeasure.values())
                        .map(measure -> new RiskLimit(time, null, book, measure, null, 1e12)));
    }

    /** Waits until it has valued what has been sent, and then starts to sample. */
    @SuppressWarnings("FutureReturnValueIgnored") // it runs until closed
    void awaitCaughtUp() {
        LoadTestStack.await("the risk monitor", () -> {
            Deadline.after(Duration.ofSeconds(1)).await();
            return lag() == 0;
        });
        sampler.scheduleAtFixedRate(() -> lags.add(lag()), 1, 1, TimeUnit.SECONDS);
    }

    void report() {
        List<Double> all = List.copyOf(lags);
        MarkdownTable.row(
                "risk monitor's worst lag in each fifth",
                IntStream.range(0, 5)
                        .mapToObj(i -> MarkdownTable.figure(
                                Collections.max(all.subList(i * all.size() / 5, (i + 1) * all.size() / 5))))
                        .collect(Collectors.joining("; ", "", " s")),
                "not growing");
        MarkdownTable.row(
                "runs of bucketed risk published",
                MarkdownTable.count(
                        (long) meters.get("pawl.risk.runs").counter().count()),
                "");
    }

    @Override
    public void close() {
        sampler.shutdownNow();
        dashboard.close();
        monitor.close();
        bus.close();
    }

    private double lag() {
        return meters.get("pawl.monitor.lag.seconds").gauge().value();
    }
}
