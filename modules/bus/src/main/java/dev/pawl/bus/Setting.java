package dev.pawl.bus;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.math.BigDecimal;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One key of a {@link Config}, with its type and default. */
public final class Setting<T> {
    private static final Map<String, Setting<?>> ALL = new TreeMap<>();

    /** The brokers to connect to. */
    public static final Setting<String> BOOTSTRAP = new Setting<>(
            "bootstrap", "127.0.0.1:9092", matching("[^,\\s]+:\\d{1,5}(,\\s*[^,\\s]+:\\d{1,5})*", "HOST:PORT"));
    /** How long a broker may take to answer before it counts as unreachable. */
    public static final Setting<Duration> CONNECT_TIMEOUT = new Setting<>("connect.timeout", "10s", Setting::timeout);
    /** Starts the name of every topic, group and transactional id, so that installations can share a cluster. */
    public static final Setting<String> TOPIC_PREFIX =
            new Setting<>("topic.prefix", "pawl", matching("[A-Za-z0-9._-]{1,200}", "letters, digits, ., _ or -"));
    /** How many shards a new installation has. One that exists keeps its own count, and refuses another. */
    public static final Setting<Integer> SHARDS = new Setting<>("shards", "2", whole(1, 256));
    /** Copies of each new topic; unset, the broker's default. */
    public static final Setting<Integer> REPLICATION = new Setting<>("replication", null, whole(1, 100));
    /** How long new input, journal and reject topics keep their records. */
    public static final Setting<Duration> RETENTION = new Setting<>("retention", "30d", Durations::parse);
    /** The folder of the embedded broker and the shards' stores; unset, a temporary one. */
    public static final Setting<Path> DATA = new Setting<>("data", null, Path::of);
    /** The address that servers listen on. */
    public static final Setting<String> BIND = new Setting<>("bind", "127.0.0.1", matching("\\S+", "an address"));
    /** The embedded broker's port; 0 takes a free one. */
    public static final Setting<Integer> EMBEDDED_PORT = new Setting<>("embedded.port", "9092", whole(0, 65_535));
    /** The host by which clients reach the embedded broker; unset, the address it listens on. */
    public static final Setting<String> EMBEDDED_HOST =
            new Setting<>("embedded.host", null, matching("\\S+", "a host"));
    /** The port for health, readiness and metrics; unset, they are not served. */
    public static final Setting<Integer> METRICS_PORT = new Setting<>("metrics.port", null, whole(0, 65_535));
    /** A name unique to this process, by which a restart takes its work back without waiting for a timeout. */
    public static final Setting<String> INSTANCE_ID =
            new Setting<>("instance.id", null, matching("[A-Za-z0-9._-]{1,200}", "letters, digits, ., _ or -"));
    /** How long a process may be silent before its work goes to another. */
    public static final Setting<Duration> SESSION_TIMEOUT = new Setting<>("session.timeout", "6s", Setting::timeout);
    /** The least time between the sequencer's commits, which sets the pace of all commits downstream. */
    public static final Setting<Duration> COMMIT_INTERVAL = new Setting<>("commit.interval", "10ms", Setting::timeout);
    /** How far ahead of the wall clock an event may be stamped. One day admits an event that has only today's date. */
    public static final Setting<Duration> FUTURE_MARGIN = new Setting<>("future.margin", "1d", Durations::parse);
    /** If set, event time follows the wall clock at this distance whenever the feed does not move it. */
    public static final Setting<Duration> WALL_CLOCK = new Setting<>("wall.clock", null, Durations::parse);
    /** Whether the sequencer goes on when input that it never read has been deleted. */
    public static final Setting<Boolean> SKIP_LOST_INPUT = new Setting<>(
            "skip.lost.input", "false", matching("true|false", "true or false").andThen(Boolean::valueOf));
    /** How many valuations each shard publishes in a second while events keep coming. */
    public static final Setting<Integer> VALUATION_RATE =
            new Setting<>("valuation.rate", "2000", whole(1, 100_000_000));
    /** How often, in event time, trades are repriced although none of their inputs has changed. */
    public static final Setting<Duration> REFRESH = new Setting<>("refresh", "1m", Durations::parse);

    /** The least time between two fits of one symbol's option quotes. */
    public static final Setting<Duration> CALIBRATION_INTERVAL =
            new Setting<>("calibration.interval", "10s", Setting::timeout);

    /** The currency that P&amp;L totals and bucketed risk are converted to; unset, no two currencies are added. */
    public static final Setting<String> BASE_CURRENCY =
            new Setting<>("base.currency", null, matching("[A-Z]{3}", "three capitals, such as USD"));
    /** The event time between checks for alerts; unset, it grows with the number of trades. */
    public static final Setting<Duration> ALERT_INTERVAL = new Setting<>("alert.interval", null, Durations::parse);
    /** How long a symbol may be silent while its exchange is open, before an alert. */
    public static final Setting<Duration> STALE_AFTER = new Setting<>("stale.after", "1h", Durations::parse);
    /** For how many closes a late fixing restates the marks. */
    public static final Setting<Integer> MARKS_KEPT = new Setting<>("marks.kept", "5", whole(2, 100));
    /** The least time between the starts of two runs of bucketed risk. */
    public static final Setting<Duration> RISK_INTERVAL = new Setting<>("risk.interval", "10s", Durations::parse);
    /** The most steps of a path or grid node that one live valuation may take. A trade that needs more is pending. */
    public static final Setting<Long> WORK_LIMIT = new Setting<>(
            "work.limit",
            "2e9",
            matching("[1-9]\\d{0,17}|[1-9](\\.\\d+)?[eE]\\+?(\\d|1[0-7])", "a number of steps, such as 2e9")
                    .andThen(text -> new BigDecimal(text).longValue()));

    /** The form of the records that a process writes to the public topics. */
    public static final Setting<WireForm> WIRE = new Setting<>(
            "wire",
            "avro",
            matching("(?i)avro|json|registry", "avro, json or registry")
                    .andThen(text -> WireForm.valueOf(text.toUpperCase(Locale.ROOT))));

    /** A schema registry's URL, or several with commas between. */
    public static final Setting<String> REGISTRY_URL = new Setting<>("schema.registry.url", null, Setting::urls);

    /** For basic authentication to the registry. */
    public static final Setting<String> REGISTRY_LOGIN =
            new Setting<>("schema.registry.basic.auth.user.info", null, matching(".*:.*", "USER:PASSWORD"));

    /** The authorities to trust for the registry's certificate; unset, the JVM's. */
    public static final Setting<Path> REGISTRY_TRUSTSTORE =
            new Setting<>("schema.registry.ssl.truststore.location", null, Path::of);

    public static final Setting<String> REGISTRY_TRUSTSTORE_PASSWORD =
            new Setting<>("schema.registry.ssl.truststore.password", null, text -> text);

    /** Pawl's own certificate and key, for a registry that asks for them. */
    public static final Setting<Path> REGISTRY_KEYSTORE =
            new Setting<>("schema.registry.ssl.keystore.location", null, Path::of);

    public static final Setting<String> REGISTRY_KEYSTORE_PASSWORD =
            new Setting<>("schema.registry.ssl.keystore.password", null, text -> text);

    private final String key;
    private final @Nullable String fallback;
    private final Function<String, T> parser;

    private Setting(String key, @Nullable String fallback, Function<String, T> parser) {
        this.key = key;
        this.fallback = fallback;
        this.parser = parser;
        ALL.put(key, this);
    }

    public String key() {
        return key;
    }

    static Map<String, Setting<?>> all() {
        return Collections.unmodifiableMap(ALL);
    }

    T byDefault() {
        return parse(Objects.requireNonNull(fallback, key + " has no default"));
    }

    T parse(String text) {
        try {
            return parser.apply(text);
        } catch (InvalidInputException e) {
            throw e.under(key);
        }
    }

    private static Duration timeout(String text) {
        Duration length = Durations.parse(text);
        Check.that(!length.isZero() && length.toMinutes() < 30, "", "must be above zero and under 30m");
        return length;
    }

    private static String urls(String text) {
        for (String each : text.split(",", -1)) {
            boolean isValid;
            try {
                URI url = new URI(each.strip());
                isValid = each.strip().matches("https?://[^/?#]+[^?#]*") && url.getPort() <= 65_535;
            } catch (URISyntaxException e) {
                isValid = false;
            }
            Check.that(isValid, "", "must be a URL such as https://registry.example.com:8081");
        }
        return text;
    }

    private static Function<String, String> matching(String form, String inWords) {
        return text -> {
            Check.that(text.matches(form), "", "must be " + inWords);
            return text;
        };
    }

    private static Function<String, Integer> whole(int least, int most) {
        return text -> {
            int value = text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
            Check.that(value >= least && value <= most, "", "must be a whole number from " + least + " to " + most);
            return value;
        };
    }
}
