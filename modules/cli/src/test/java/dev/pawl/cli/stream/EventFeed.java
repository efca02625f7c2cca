package dev.pawl.cli.stream;

import dev.pawl.domain.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Events in order, for a test that takes as many as it needs and now and then lets time pass. */
interface EventFeed {
    Event next();

    /** Makes all so far fall due, and every live trade reprice. */
    Event clock();

    /** So many events, and then a clock. */
    default List<Event> next(int count) {
        List<Event> events =
                new ArrayList<>(Stream.generate(this::next).limit(count).toList());
        events.add(clock());
        return events;
    }
}
