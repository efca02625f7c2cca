package dev.pawl.cli.export;

import java.util.List;

/** Registers this package's commands. */
public final class ExportCommands {
    public static final List<Class<?>> ALL = List.of(ExportCommand.class);

    private ExportCommands() {}
}
