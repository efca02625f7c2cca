package dev.pawl.bus;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Immutable settings, checked as they are given. Keys under {@code kafka.} pass to every Kafka client, and those under
 * {@code broker.} to the embedded broker. No message or {@code toString} shows a value.
 */
public final class Config {
    public static final Config DEFAULTS = new Config(Map.of());

    private static final String CLIENT = "kafka.";
    private static final String BROKER = "broker.";
    private static final String ENVIRONMENT = "PAWL_";
    private static final Pattern SECRET_KEY = Pattern.compile("password|secret|jaas|user\\.info|\\.key$|token");

    private final Map<String, String> values;

    private Config(Map<String, String> values) {
        this.values = values;
    }

    /** Reads a properties file, if one is given, and then overrides such as {@code PAWL_TOPIC_PREFIX}. */
    public static Config load(@Nullable Path file, Map<String, String> environment) throws IOException {
        Config config = file == null ? DEFAULTS : read(file);
        for (Map.Entry<String, String> variable : new TreeMap<>(environment).entrySet()) {
            String name = variable.getKey();
            if (name.startsWith(ENVIRONMENT)) {
                String key = name.substring(ENVIRONMENT.length())
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '.')
                        .replace("..", "-");
                // The launcher and the dashboard have variables of their own.
                if (passesThrough(key) || Setting.all().containsKey(key)) {
                    config = config.from(name, key, variable.getValue());
                }
            }
        }
        return config;
    }

    public Config with(String key, String value) {
        if (!passesThrough(key)) {
            Setting<?> setting = Setting.all().get(key);
            if (setting == null) {
                // A line that has lost its key may be a secret, so only what looks like a key is repeated.
                throw new InvalidInputException(
                        key.matches("[a-z.]{1,40}") ? key : "a key",
                        "is not a setting; they are "
                                + String.join(", ", Setting.all().keySet()) + ", kafka.* and broker.*");
            }
            setting.parse(value);
        }
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(key, value);
        return new Config(changed);
    }

    public <T> Config with(Setting<T> setting, T value) {
        return with(setting.key(), value instanceof Duration length ? Durations.format(length) : value.toString());
    }

    /** The value given, or else the default, which the setting must have. */
    public <T> T get(Setting<T> setting) {
        return given(setting).orElseGet(setting::byDefault);
    }

    public <T> Optional<T> given(Setting<T> setting) {
        return Optional.ofNullable(values.get(setting.key())).map(setting::parse);
    }

    Map<String, String> clientProperties() {
        return under(CLIENT);
    }

    Map<String, String> brokerProperties() {
        return under(BROKER);
    }

    /** A failure's root cause in one line. Kafka's parsers quote the text that they reject, so secrets are masked. */
    public String explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof BusException)) {
            cause = cause.getCause();
        }
        String text = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        if (!(cause instanceof BusException)) {
            for (Map.Entry<String, String> entry : values.entrySet()) {
                if (SECRET_KEY.matcher(entry.getKey()).find()) {
                    for (String word : Pattern.compile("[^\\p{L}\\p{N}]+")
                            .splitAsStream(entry.getValue())
                            .filter(each -> !each.isEmpty())
                            .toList()) {
                        text = text.replaceAll("(?<![\\p{L}\\p{N}])" + word + "(?![\\p{L}\\p{N}])", "***");
                    }
                }
            }
        }
        return text.replaceAll("\\s*\\R\\s*", " ");
    }

    @Override
    public String toString() {
        return "Config" + values.keySet();
    }

    private static Config read(Path file) throws IOException {
        Check.that(!Files.isDirectory(file), file.toString(), "is a folder, not a file");
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            properties.load(reader);
        } catch (CharacterCodingException | IllegalArgumentException e) {
            throw new InvalidInputException(file.toString(), "is not a properties file in UTF-8");
        }
        Config config = DEFAULTS;
        for (String key : new TreeSet<>(properties.stringPropertyNames())) {
            config = config.from(file.toString(), key, properties.getProperty(key));
        }
        return config;
    }

    private Config from(String source, String key, String value) {
        try {
            return with(key, value.strip());
        } catch (InvalidInputException e) {
            throw new InvalidInputException(source, e.field() + ": " + e.problem());
        }
    }

    private static boolean passesThrough(String key) {
        return key.startsWith(CLIENT) || key.startsWith(BROKER);
    }

    private Map<String, String> under(String prefix) {
        Map<String, String> found = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return found;
    }
}
