package dev.pawl.cli.stream;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.Config;
import dev.pawl.bus.Durations;
import dev.pawl.bus.Follower;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.cli.support.ConnectionOptions;
import dev.pawl.cli.support.ExitStatus;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.codec.JsonLines;
import dev.pawl.domain.InvalidInputException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code pawl tail}: prints a topic as JSON lines. */
@Command(name = "tail", description = "Print a topic's committed records as JSON lines.")
final class TailCommand extends PawlCommand {
    private static final List<Topic<?>> TOPICS = List.of(
            Topic.VALUATIONS,
            Topic.LIFECYCLE,
            Topic.BOOKS,
            Topic.PNL,
            Topic.MARKS,
            Topic.ALERTS,
            Topic.RISK,
            Topic.DIARY,
            Topic.REJECTS,
            Topic.MARKET,
            Topic.TRADES,
            Topic.QUOTES);
    private static final Duration POLL = Duration.ofMillis(100);

    @Parameters(
            paramLabel = "TOPIC",
            description =
                    "valuations, lifecycle, books, pnl, marks, alerts, risk, diary, rejects, market, trades or quotes.")
    private String name = "";

    @Option(names = "--from-beginning", description = "Start with the earliest record, not the next new one.")
    private boolean fromBeginning;

    @Option(
            names = "--until-idle",
            paramLabel = "TIME",
            description = "Stop when nothing has come for this long, as 2s.")
    private @Nullable String untilIdle;

    @Mixin
    private final ConnectionOptions connection = new ConnectionOptions();

    @Override
    public Integer call() throws IOException {
        Config config = connection.config();
        Topic<?> topic = topic(config.get(Setting.TOPIC_PREFIX));
        Duration idle = idle();
        try (Bus bus = Bus.connect(config);
                Follower<?> follower =
                        fromBeginning ? Follower.fromBeginning(bus, topic) : Follower.fromNow(bus, topic);
                JsonLines lines = new JsonLines(rawOut())) {
            if (bus.partitions(topic).isEmpty()) {
                err().println("waiting for " + bus.name(topic) + ", which does not exist yet");
            }
            Duration timeout = config.get(Setting.CONNECT_TIMEOUT);
            long reached = 0;
            for (Instant lastProgress = Instant.now(); ; ) {
                List<?> records = follower.poll(POLL);
                records.forEach(lines::write);
                lines.flush();
                lastProgress = records.isEmpty() ? lastProgress : Instant.now();
                Duration silence = Duration.between(lastProgress, Instant.now());
                if (idle != null && records.isEmpty() && silence.compareTo(idle) >= 0) {
                    if (follower.caughtUp()) {
                        return ExitStatus.OK;
                    }
                    long position = follower.position();
                    if (position > reached) {
                        // The consumer is still advancing, over transaction commit markers.
                        reached = position;
                        lastProgress = Instant.now();
                    } else if (silence.compareTo(timeout) >= 0) {
                        throw new BusException("the broker stopped answering before the end of " + bus.name(topic));
                    }
                }
            }
        }
    }

    private Topic<?> topic(String prefix) {
        for (Topic<?> topic : TOPICS) {
            if (name.equals(topic.shortName()) || name.equals(prefix + "." + topic.shortName())) {
                return topic;
            }
        }
        throw wrongCall("there is no topic '" + name + "'; choose from "
                + TOPICS.stream().map(Topic::shortName).collect(Collectors.joining(", ")));
    }

    private @Nullable Duration idle() {
        try {
            return untilIdle == null ? null : Durations.parse(untilIdle);
        } catch (InvalidInputException e) {
            throw e.under("--until-idle");
        }
    }
}
