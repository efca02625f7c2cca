package dev.pawl.cli.export;

import java.util.List;

/** Lists the {@code import} and {@code export} commands, for the main command to register. */
public final class ExportCommands {
    public static final List<Class<?>> ALL = List.of(ImportCommand.class, ExportCommand.class);

    private ExportCommands() {}
}
