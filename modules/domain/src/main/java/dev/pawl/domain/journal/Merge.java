package dev.pawl.domain.journal;

import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.TradeEvent;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Merges inputs by time into one journal, each input keeping its own order, except that among neighbours of equal time
 * market events go first, then trade events, then the clock. It reads only as far ahead as that needs.
 */
public final class Merge implements Iterator<Entry> {
    private final Intake intake;
    private final List<Source> sources = new ArrayList<>();
    private @Nullable Entry next;

    /** Where time and kind of event are equal, the earlier of {@code inputs} goes first. */
    public Merge(List<? extends Iterator<Input>> inputs, Intake intake) {
        this.intake = intake;
        inputs.forEach(input -> sources.add(new Source(input)));
    }

    @Override
    public boolean hasNext() {
        while (next == null) {
            Source earliest = null;
            Input first = null;
            for (Source source : sources) {
                Input head = source.peek();
                if (head != null && (first == null || precedes(head.event(), first.event()))) {
                    earliest = source;
                    first = head;
                }
            }
            if (earliest == null || first == null) {
                return false;
            }
            earliest.drop(first);
            next = intake.admit(first).orElse(null);
        }
        return true;
    }

    @Override
    public Entry next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Entry entry = Objects.requireNonNull(next);
        next = null;
        return entry;
    }

    private boolean precedes(Event one, Event other) {
        int byTime = intake.timeOf(one).compareTo(intake.timeOf(other));
        return (byTime != 0 ? byTime : Intake.AT_EQUAL_TIMES.compare(one, other)) < 0;
    }

    /** One input. Its trade events and clocks wait until the market events of their time have gone. */
    private final class Source {
        private final Iterator<Input> input;
        private final Deque<Input> trades = new ArrayDeque<>();
        private final Deque<Input> clocks = new ArrayDeque<>();
        private Instant waitingAt = Instant.MIN;
        private @Nullable Input ahead;

        Source(Iterator<Input> input) {
            this.input = input;
        }

        @Nullable
        Input peek() {
            while (ahead != null || input.hasNext()) {
                if (ahead == null) {
                    ahead = input.next();
                }
                Event event = ahead.event();
                if (!waiting().isEmpty() && !intake.timeOf(event).equals(waitingAt)) {
                    break;
                }
                if (event instanceof MarketEvent) {
                    return ahead;
                }
                waitingAt = intake.timeOf(event);
                (event instanceof TradeEvent ? trades : clocks).add(ahead);
                ahead = null;
            }
            return waiting().peek();
        }

        void drop(Input head) {
            if (head.event() instanceof MarketEvent) {
                ahead = null;
            } else {
                waiting().remove();
            }
        }

        private Deque<Input> waiting() {
            return trades.isEmpty() ? clocks : trades;
        }
    }
}
