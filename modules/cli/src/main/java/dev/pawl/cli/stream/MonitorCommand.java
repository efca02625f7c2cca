package dev.pawl.cli.stream;

import dev.pawl.bus.Config;
import dev.pawl.cli.support.BaseOption;
import dev.pawl.cli.support.ShutdownSignal;
import dev.pawl.monitor.MonitorRole;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code pawl risk-monitor}: runs the role that publishes P&amp;L, marks, alerts, bucketed risk and diaries. */
@Command(
        name = "risk-monitor",
        description = "Publish P&L, closing marks, alerts, bucketed risk and diaries. One is active; more stand by.")
final class MonitorCommand extends ServiceCommand {
    @Mixin
    private final BaseOption base = new BaseOption();

    @Override
    void run(Config config, ShutdownSignal shutdown) {
        runRole(base.apply(config), shutdown, (bus, monitor) -> MonitorRole.start(bus, monitor.meters()));
    }
}
