package dev.pawl.cli.stream;

import java.util.List;

/** Registers this package's commands. */
public final class StreamCommands {
    public static final List<Class<?>> ALL = List.of(
            UpCommand.class,
            PublishCommand.class,
            TailCommand.class,
            BrokerCommand.class,
            SequencerCommand.class,
            EngineCommand.class,
            BooksCommand.class);

    private StreamCommands() {}
}
