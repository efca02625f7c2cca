package dev.pawl.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
        DemoFeed feed = new DemoFeed();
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
}
