package dev.pawl.cli.backtest;

import java.util.List;

/** Registers this package's commands. */
public final class BacktestCommands {
    public static final List<Class<?>> ALL = List.of(BacktestCommand.class, SimulateCommand.class);

    private BacktestCommands() {}
}
