package dev.pawl.cli.demo;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.Config;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.Durations;
import dev.pawl.bus.Follower;
import dev.pawl.bus.Health;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Service;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.cli.support.ConnectionOptions;
import dev.pawl.cli.support.DashboardFlags;
import dev.pawl.cli.support.ExitStatus;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.cli.support.ShutdownSignal;
import dev.pawl.dashboard.Dashboard;
import dev.pawl.dashboard.DashboardOptions;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.Valuation;
import dev.pawl.engine.LocalStack;
import dev.pawl.monitor.MonitorRole;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code pawl demo}: runs the whole pipeline on a simulated market. All that it prints has been read back from the
 * output topics.
 */
@Command(
        name = "demo",
        description = {
            "Run a broker, every service, a simulated market and a book with every kind of product.",
            "With --bootstrap, only feed the services that run on that broker."
        })
public final class DemoCommand extends PawlCommand {
    private static final Duration STEP = Duration.ofMillis(350);
    /** On a slow machine the market waits for the risk monitor, but never longer than this for one step. */
    private static final Duration LONGEST_STEP = Duration.ofSeconds(2);
    /** In event time; a weekend is less. */
    private static final Duration MONITOR_LEAD = Duration.ofDays(4);

    private static final int KAFKA_PORT = 9092;
    private static final int HTTP_PORT = 8080;

    @Mixin
    private ConnectionOptions connection = new ConnectionOptions();

    @Mixin
    private DashboardFlags web = new DashboardFlags();

    @Option(names = "--duration", paramLabel = "30s", description = "Stop after this long. Default: run until Ctrl-C.")
    private @Nullable String duration;

    @Option(names = "--kafka-port", paramLabel = "N", description = "Default: 9092, or a free port if that is taken.")
    private @Nullable Integer kafkaPort;

    @Override
    public Integer call() throws IOException {
        Duration length = length();
        try (ShutdownSignal shutdown = new ShutdownSignal()) {
            if (connection.namesBroker()) {
                try (Bus bus = connection.connect()) {
                    show(bus, "Pawl demo, on " + bus.config().get(Setting.BOOTSTRAP), length, shutdown::await);
                }
                return ExitStatus.OK;
            }
            err().println("Starting Kafka and the services...");
            // An hour passes at each step, so each check for alerts values every trade afresh.
            Config config = connection
                    .config()
                    .with(Setting.ALERT_INTERVAL, Duration.ofHours(6))
                    .with(
                            Setting.EMBEDDED_PORT.key(),
                            Integer.toString(kafkaPort != null ? kafkaPort : ifFree(KAFKA_PORT)));
            DashboardOptions page = onAFreePort(web.options(config));
            try (LocalStack stack = LocalStack.start(config);
                    Service risk = MonitorRole.startBesideEngine(
                            stack.bus(), stack.monitor().meters());
                    Dashboard dashboard = Dashboard.start(stack.bus(), page)) {
                String where = dashboard.url() + "   Kafka " + stack.bootstrap();
                err().println("ready: " + where);
                show(stack.bus(), "Pawl demo   " + where + "   Ctrl-C stops", length, wait -> {
                    Health health = Health.worst(List.of(stack.health(), risk.health()));
                    if (health.state() == Health.State.FAILED) {
                        throw new BusException(health.detail());
                    }
                    return shutdown.await(wait);
                });
            }
        }
        return ExitStatus.OK;
    }

    private Duration length() {
        try {
            return duration == null ? Duration.ofDays(365) : Durations.parse(duration);
        } catch (InvalidInputException e) {
            throw e.under("--duration");
        }
    }

    /** {@code stopsWithin} waits at most the given time, and says whether to stop. */
    private void show(Bus bus, String heading, Duration length, Predicate<Duration> stopsWithin) {
        DemoFeed feed = new DemoFeed(InstantSource.system());
        DemoSummary summary = new DemoSummary();
        DemoTerminal terminal = new DemoTerminal(out(), heading);
        try (Publisher publisher = new Publisher(bus);
                Follower<Valuation> valuations = Follower.fromNow(bus, Topic.VALUATIONS);
                Follower<BookTotal> books = Follower.fromNow(bus, Topic.BOOKS);
                Follower<Pnl> pnl = Follower.fromNow(bus, Topic.PNL);
                Follower<LifecycleEvent> lifecycle = Follower.fromNow(bus, Topic.LIFECYCLE)) {
            Deadline end = Deadline.after(length);
            feed.next().forEach(publisher::publish);
            // Hold the market until the first valuations arrive, so that the table is on screen from the start.
            Deadline opening = Deadline.after(Duration.ofSeconds(10));
            Deadline overdue = opening;
            Instant monitored = Instant.MAX;
            while (!end.hasPassed() && !stopsWithin.test(STEP)) {
                valuations.poll(Duration.ZERO).forEach(summary::add);
                books.poll(Duration.ZERO).forEach(summary::add);
                for (LifecycleEvent event : lifecycle.poll(Duration.ZERO)) {
                    summary.add(event);
                    terminal.announce(event);
                }
                terminal.draw(summary, false);
                if (out().checkError()) {
                    return;
                }
                for (Pnl each : pnl.poll(Duration.ZERO)) {
                    monitored = each.time();
                }
                if ((!summary.isEmpty() || opening.hasPassed())
                        && (feed.time().minus(MONITOR_LEAD).isBefore(monitored) || overdue.hasPassed())) {
                    overdue = Deadline.after(LONGEST_STEP);
                    feed.next().forEach(publisher::publish);
                }
            }
            terminal.draw(summary, true);
            out().flush();
        }
    }

    /** A first look at Pawl should not fail because something else has the usual port. */
    private static DashboardOptions onAFreePort(DashboardOptions asked) {
        return asked.port() != HTTP_PORT
                ? asked
                : new DashboardOptions(
                        asked.bind(), ifFree(HTTP_PORT), asked.token(), asked.hosts(), asked.staleAfter());
    }

    /** The given port if it is free; otherwise 0, which means any port. */
    private static int ifFree(int usual) {
        try (ServerSocket probe = new ServerSocket(usual, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        } catch (IOException taken) {
            return 0;
        }
    }
}
