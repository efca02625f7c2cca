package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.codec.Json;
import dev.pawl.codec.Wire;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.pricing.claim.Claim;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Drives a shard with events written as JSON without quotes. A second shard, rebuilt from stored bytes before every
 * event, must say exactly the same, so each test is also a restart test.
 */
final class Script {
    final List<LifecycleEvent> lifecycle = new ArrayList<>();
    final List<String> rejections = new ArrayList<>();
    final Shard shard;
    int lateTicks;

    private final ShardOptions options;
    private final Intake intake = new Intake();
    private final Map<String, byte[]> store = new TreeMap<>();
    private final List<LifecycleEvent> afterRestarts = new ArrayList<>();
    private long line;

    Script() {
        this(ShardOptions.OFFLINE);
    }

    Script(ShardOptions options) {
        this.options = options;
        shard = Shard.create(options, new Shard.Listener() {
            @Override
            public void lifecycle(LifecycleEvent event) {
                lifecycle.add(event);
            }

            @Override
            public void rejected(Entry entry, Rejection rejection) {
                rejections.add(rejection.message());
            }

            @Override
            public void lateTick(Entry entry) {
                lateTicks++;
            }
        });
    }

    /** A market in which A stands at 100 on Monday 1 June 2026. */
    static Script market() {
        return new Script().open();
    }

    Script open() {
        return send("type:rates,time:06-01,rate:0.05")
                .send("type:volatility,time:06-01,symbol:A,vol:0.2")
                .tick("06-01", 100);
    }

    /** Dates without a year are in 2026. */
    static Event event(String fields) {
        String dated = fields.replaceAll("(?<![\\d-])(\\d\\d-\\d\\d(T[\\d:.]+Z)?)(?![\\d-])", "2026-$1");
        return Json.event(("{" + dated + "}")
                .replaceAll(
                        "(\\d{4}-\\d\\d-\\d\\d(T[\\d:.]+Z)?|\\d\\d:\\d\\d|\\d+[dwm]\\b|\\b(?!true|false)[A-Za-z][\\w/-]*)",
                        "\"$1\""));
    }

    Script send(String fields) {
        return send(event(fields));
    }

    Script send(Event event) {
        intake.admit(new Input(event, new Origin.Line("script", ++line))).ifPresent(entry -> {
            shard.apply(entry);
            Shard twin = restored();
            twin.apply(entry);
            Changes<Fact> changes = twin.drainChanges();
            changes.written().forEach(fact -> store.put(fact.key(), Wire.FACT.encode(fact)));
            changes.deleted().forEach(store::remove);
        });
        assertThat(afterRestarts).isEqualTo(lifecycle);
        return this;
    }

    Script tick(String time, double price) {
        return send("type:tick,symbol:A,time:" + time + ",price:" + price);
    }

    /** Books one unit of trade T on A, on 1 June. */
    Script book(String product) {
        return send("type:book,time:06-01,tradeId:T,product:{underlying:A," + product + "}");
    }

    Script act(String type, String time) {
        return send("type:" + type + ",tradeId:T,time:" + time);
    }

    Script clock(String time) {
        return send("type:clock,time:" + time);
    }

    Script fixing(String time, String date, double price) {
        return send("type:fixing,symbol:A,time:" + time + ",date:" + date + ",price:" + price);
    }

    /** Trade T, after checking that a restart shows the same and that the lifecycle events add up to what it paid. */
    Valuation trade() {
        assertThat(restored().valuations()).isEqualTo(shard.valuations());
        Valuation valuation = shard.trade("T").orElseThrow().valuation();
        assertThat(lifecycle.stream()
                        .filter(event -> event.tradeId().equals("T"))
                        .mapToDouble(LifecycleEvent::cash)
                        .sum())
                .isCloseTo(valuation.paid() * valuation.quantity(), within(1e-9));
        return valuation;
    }

    Claim claim() {
        return shard.trade("T").orElseThrow().claim();
    }

    void assertSettled(double paid) {
        assertThat(trade().status()).isEqualTo(Status.SETTLED);
        assertPaid(paid);
    }

    void assertPaid(double paid) {
        assertThat(trade().paid()).isCloseTo(paid, within(1e-9));
    }

    void assertRunning() {
        assertThat(trade().status()).isIn(Status.LIVE, Status.PENDING);
        assertThat(claim()).isNotNull();
    }

    List<String> types() {
        return lifecycle.stream()
                .map(event -> event.type() + (event.corrects() == null ? "" : " " + event.corrects()))
                .toList();
    }

    Shard restored() {
        return Shard.restore(
                options,
                new Shard.Listener() {
                    @Override
                    public void lifecycle(LifecycleEvent event) {
                        afterRestarts.add(event);
                    }
                },
                store.values().stream().map(Wire.FACT::decode).toList());
    }
}
