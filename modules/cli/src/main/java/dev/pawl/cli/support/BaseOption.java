package dev.pawl.cli.support;

import dev.pawl.bus.Config;
import dev.pawl.bus.Setting;
import dev.pawl.domain.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names a base currency. */
public final class BaseOption {
    @Option(
            names = "--base",
            paramLabel = "CCY",
            description = "A currency to convert totals to, at the last FX ticks.")
    private @Nullable String base;

    public @Nullable String currency() {
        if (base != null) {
            Check.currency(base, "--base");
        }
        return base;
    }

    public Config apply(Config config) {
        return ConnectionOptions.override(config, Setting.BASE_CURRENCY, currency());
    }
}
