package dev.pawl.cli.stream;

import dev.pawl.bus.Config;
import dev.pawl.bus.Health;
import dev.pawl.bus.Service;
import dev.pawl.calibrator.CalibratorRole;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.DashboardFlags;
import dev.pawl.cli.support.ShutdownSignal;
import dev.pawl.dashboard.Dashboard;
import dev.pawl.dashboard.DashboardOptions;
import dev.pawl.engine.LocalStack;
import dev.pawl.monitor.MonitorRole;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code pawl up}: runs a broker, every role and the dashboard in one process. */
@Command(name = "up", description = "Run a Kafka broker, every service and the dashboard in this process.")
final class UpCommand extends ServiceCommand {
    @Mixin
    private final BrokerOptions broker = new BrokerOptions();

    @Mixin
    private final DashboardFlags web = new DashboardFlags();

    @Mixin
    private final ClockOptions clock = new ClockOptions();

    @Mixin
    private final BaseOption base = new BaseOption();

    @Override
    void run(Config general, ShutdownSignal shutdown) throws IOException {
        Config config = base.apply(clock.apply(broker.apply(general)));
        DashboardOptions options = web.options(config);
        boolean embedded = !connection.namesBroker();
        try (LocalStack stack = embedded ? LocalStack.start(config) : LocalStack.onBroker(config);
                Service calibrator =
                        CalibratorRole.start(stack.bus(), stack.monitor().meters());
                Service risk = MonitorRole.startBesideEngine(
                        stack.bus(), stack.monitor().meters());
                Dashboard dashboard = Dashboard.start(stack.bus(), options)) {
            Supplier<Health> all =
                    () -> Health.worst(List.of(stack.health(), calibrator.health(), risk.health(), dashboard.health()));
            stack.monitor().watch(all);
            String where = "Kafka at " + stack.bootstrap() + "; dashboard at " + dashboard.url()
                    + (embedded ? "; " + BrokerOptions.whereDataIs(config) : "") + metricsAt(stack.monitor());
            awaitShutdown(all, shutdown, health -> "ready: " + where);
        }
    }
}
