package dev.pawl.cli.stream;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;

/** The events of a file of JSON lines, which must be stamped with instants and outlast the test. */
final class RecordedLog implements EventFeed {
    private final Path file;
    private final Iterator<String> lines;
    private Instant latest = Instant.MIN;

    RecordedLog(Path file) throws IOException {
        this.file = file;
        lines = Files.readAllLines(file).iterator();
    }

    @Override
    public Event next() {
        if (!lines.hasNext()) {
            throw new IllegalStateException(file + " has too few events for this run");
        }
        Event event = Json.event(lines.next());
        if (event.time() instanceof Moment.Exact time && time.instant().isAfter(latest)) {
            latest = time.instant();
        }
        return event;
    }

    @Override
    public Event clock() {
        latest = latest.plusMillis(1);
        return Clock.at(latest);
    }
}
