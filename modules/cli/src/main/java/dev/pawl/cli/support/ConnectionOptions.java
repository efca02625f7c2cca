package dev.pawl.cli.support;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.Setting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that uses Kafka. They override the environment, which overrides the file. */
public final class ConnectionOptions {
    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "The Kafka broker to use. Clients and single roles default to 127.0.0.1:9092.")
    private @Nullable String bootstrap;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            defaultValue = "${env:PAWL_CONFIG}",
            description = "Settings, as key=value lines (default: $PAWL_CONFIG).")
    private @Nullable Path file;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "One setting, such as topic.prefix=uat.")
    private Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--wire",
            paramLabel = "avro|json|registry",
            description = "The form of the records that it publishes. Any form is read. Default: avro.")
    private @Nullable String wire;

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "A schema registry, for --wire registry and for input in its framing.")
    private @Nullable String registry;

    /** Whether {@code --bootstrap} was given. */
    public boolean namesBroker() {
        return bootstrap != null;
    }

    public Config config() throws IOException {
        Config config = Config.load(file, System.getenv());
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            config = config.with(setting.getKey(), setting.getValue());
        }
        config = override(override(config, Setting.WIRE, wire), Setting.REGISTRY_URL, registry);
        return override(config, Setting.BOOTSTRAP, bootstrap);
    }

    public Bus connect() throws IOException {
        return Bus.connect(config());
    }

    /** Applies an option, if it was given. */
    public static Config override(Config config, Setting<?> setting, @Nullable Object option) {
        return option == null ? config : config.with(setting.key(), option.toString());
    }
}
