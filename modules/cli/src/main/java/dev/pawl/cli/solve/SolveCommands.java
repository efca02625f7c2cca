package dev.pawl.cli.solve;

import java.util.List;

/** Registers this package's commands. */
public final class SolveCommands {
    public static final List<Class<?>> ALL = List.of(SolveCommand.class);

    private SolveCommands() {}
}
