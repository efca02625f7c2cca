package dev.pawl.cli.stream;

import java.util.List;

/** Lists the {@code pawl} subcommands that run the live system on Kafka, send events to it and print its topics. */
public final class StreamCommands {
    public static final List<Class<?>> ALL = List.of(
            UpCommand.class,
            PublishCommand.class,
            TailCommand.class,
            BrokerCommand.class,
            SequencerCommand.class,
            EngineCommand.class,
            BooksCommand.class,
            CalibratorCommand.class,
            MonitorCommand.class);

    private StreamCommands() {}
}
