package dev.pawl.cli.stream;

import java.util.List;

/** Registers this package's commands. */
public final class StreamCommands {
    public static final List<Class<?>> ALL = List.of();

    private StreamCommands() {}
}
