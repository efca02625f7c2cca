package dev.pawl.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DemoFeedTest {
    @Test
    void barriersKnockAndFixingsArriveInTheFirstWeekAndEveryTradeButTheSharesSettles() {
        List<LifecycleEvent> events = new ArrayList<>();
        Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {
            @Override
            public void lifecycle(LifecycleEvent event) {
                events.add(event);
            }

            @Override
            public void rejected(Entry entry, Rejection rejection) {
                throw new AssertionError(rejection.message());
            }
        });
        DemoFeed feed = new DemoFeed(InstantSource.fixed(Instant.parse("2026-06-01T12:00:00Z")));
        Intake intake = new Intake();
        Runnable step = () -> feed.next()
                .forEach(event -> shard.apply(intake.admit(new Input(event, new Origin.Generated("demo")))
                        .orElseThrow()));
        IntStream.range(0, 5 * DemoFeed.STEPS_A_DAY).forEach(i -> step.run());
        assertThat(events)
                .extracting(LifecycleEvent::type)
                .contains(LifecycleEvent.Type.KNOCK_OUT, LifecycleEvent.Type.FIXING);
        assertThat(shard.valuations()).extracting(Valuation::status).doesNotContain(Status.PENDING);

        List<String> first = shard.tradeIds();
        IntStream.range(0, 60 * DemoFeed.STEPS_A_DAY).forEach(i -> step.run());
        assertThat(first.stream()
                        .filter(id -> shard.trade(id).orElseThrow().valuation().status() != Status.SETTLED))
                .containsExactly("shares");
    }

    @Test
    void itStartsHalfAYearAgoWithMovingSurfacesAndThenFollowsTheClock() {
        Instant[] now = {Instant.parse("2026-06-03T17:30:00Z")};
        DemoFeed feed = new DemoFeed(() -> now[0]);
        List<Volatility> quotes = Stream.generate(feed::next)
                .limit(1_000)
                .flatMap(List::stream)
                .filter(Volatility.class::isInstance)
                .map(Volatility.class::cast)
                .toList();
        assertThat(quotes.get(0).time().on(TradingCalendar.DEFAULT)).isEqualTo("2025-12-02T21:00:00Z");
        assertThat(quotes.get(quotes.size() - 1).time().on(TradingCalendar.DEFAULT))
                .isEqualTo(now[0]);
        assertThat(quotes.stream().map(Volatility::surface)).doesNotHaveDuplicates();
        assertThat(feed.next()).isEmpty();
        now[0] = now[0].plusSeconds(1);
        assertThat(feed.next()).hasSize(3).allMatch(event -> event.time().equals(new Moment.Exact(now[0])));
    }
}
