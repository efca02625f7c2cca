package dev.pawl.cli.risk;

import java.util.List;

/** Lists the {@code pawl} subcommands for risk, P&amp;L, marks and the diary. */
public final class RiskCommands {
    public static final List<Class<?>> ALL =
            List.of(RiskCommand.class, PnlCommand.class, MarksCommand.class, DiaryCommand.class);

    private RiskCommands() {}
}
