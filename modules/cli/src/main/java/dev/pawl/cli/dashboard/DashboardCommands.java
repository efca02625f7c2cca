package dev.pawl.cli.dashboard;

import java.util.List;

/** Registers this package's commands. */
public final class DashboardCommands {
    public static final List<Class<?>> ALL =
            List.of(DashboardCommand.class, ScenarioCommand.class, ProfileCommand.class);

    private DashboardCommands() {}
}
