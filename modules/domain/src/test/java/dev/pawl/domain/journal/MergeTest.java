package dev.pawl.domain.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Split;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.time.Moment;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MergeTest {
    @Test
    void inputsMergeByTimeEachKeepingItsOwnOrder() {
        assertThat(merged(List.of(tick("a", 1), tick("b", 5), tick("late", 2)), List.of(tick("c", 3), tick("d", 6))))
                .containsExactly("a", "c", "b", "late", "d");
    }

    @Test
    void atEqualTimesMarketEventsGoFirstThenTradesThenTheClock() {
        assertThat(merged(
                        List.of(
                                new Clock(at(1), "clock"),
                                new TradeEvent.Cancel(at(1), "trade", "T"),
                                tick("a", 1),
                                tick("c", 2)),
                        List.of(tick("b", 1))))
                .containsExactly("a", "b", "trade", "clock", "c");
    }

    @Test
    void aSplitGoesBeforeAnotherInputsTickOfTheSameTime() {
        assertThat(merged(List.of(tick("tick", 1)), List.of(new Split(at(1), "split", "A", 2))))
                .containsExactly("split", "tick");
    }

    @Test
    void aRestoredIntakeStillKnowsItsIdsAndItsPlace() {
        Intake first = Intake.restore(List.of());
        first.admit(input(tick("a", 1)));
        Intake second = Intake.restore(first.drainChanges().written());
        assertThat(second.admit(input(tick("a", 2)))).isEmpty();
        assertThat(second.admit(input(tick("b", 2))).orElseThrow().sequence()).isEqualTo(2);
    }

    private static List<String> merged(List<Event> one, List<Event> other) {
        List<String> ids = new ArrayList<>();
        new Merge(
                        Stream.of(one, other)
                                .map(events ->
                                        events.stream().map(MergeTest::input).iterator())
                                .toList(),
                        new Intake())
                .forEachRemaining(entry -> ids.add(entry.event().id()));
        return ids;
    }

    private static Input input(Event event) {
        return new Input(event, new Origin.Generated("test"));
    }

    private static Event tick(String id, int second) {
        return new Tick(at(second), id, "A", 1.0, null, null);
    }

    private static Moment at(int second) {
        return new Moment.Exact(Instant.ofEpochSecond(second));
    }
}
