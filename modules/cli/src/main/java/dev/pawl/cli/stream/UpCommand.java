package dev.pawl.cli.stream;

import dev.pawl.bus.Config;
import dev.pawl.engine.LocalStack;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "up", description = "Run a Kafka broker and every service in this process.")
final class UpCommand extends ServiceCommand {
    @Mixin
    private final BrokerOptions broker = new BrokerOptions();

    @Mixin
    private final ClockOptions clock = new ClockOptions();

    @Override
    void run(Config general, Shutdown shutdown) {
        Config config = clock.apply(broker.apply(general));
        boolean embedded = !connection.namesBroker();
        try (LocalStack stack = embedded ? LocalStack.start(config) : LocalStack.onBroker(config)) {
            String data = embedded ? "; " + BrokerOptions.whereDataIs(config) : "";
            attend(
                    stack,
                    shutdown,
                    health -> "ready: Kafka at " + stack.bootstrap() + data + metricsAt(stack.monitor()));
        }
    }
}
