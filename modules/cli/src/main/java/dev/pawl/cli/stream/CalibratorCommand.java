package dev.pawl.cli.stream;

import dev.pawl.bus.Config;
import dev.pawl.calibrator.CalibratorRole;
import dev.pawl.cli.support.ShutdownSignal;
import picocli.CommandLine.Command;

/** {@code pawl calibrator}: runs the role that turns option quotes into market events. */
@Command(
        name = "calibrator",
        description =
                "Fit the option quotes on the quotes topic, and publish market events. One is active; more stand by.")
final class CalibratorCommand extends ServiceCommand {
    @Override
    void run(Config config, ShutdownSignal shutdown) {
        runRole(config, shutdown, (bus, monitor) -> CalibratorRole.start(bus, monitor.meters()));
    }
}
