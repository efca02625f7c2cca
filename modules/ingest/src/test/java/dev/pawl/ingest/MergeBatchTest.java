package dev.pawl.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.pawl.bus.PawlHeaders;
import dev.pawl.codec.Wire;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.Moment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

/** Each event's id names it. Times are seconds after 10:00 in New York, on a trading day. */
class MergeBatchTest {
    private static final Instant START = Instant.parse("2024-01-02T15:00:00Z");
    private static final Instant SENT = START.plusSeconds(100);
    private static final Instant NOW = START.plusSeconds(200);
    private static final Duration MARGIN = Duration.ofDays(1);

    private final PartitionBuffer market = new PartitionBuffer(new TopicPartition("market", 0), 0);
    private final PartitionBuffer trades = new PartitionBuffer(new TopicPartition("trades", 0), 0);
    private final Intake intake = new Intake();

    @Test
    void partitionsAreInterleavedByEventTimeAndNumberedFromOne() {
        fetch(market, tick("a", 1), tick("d", 4), tick("e", 5));
        fetch(trades, cancel("b", 2), cancel("c", 3), cancel("f", 6));

        List<Entry> entries = admit(batch());

        assertThat(ids(entries)).containsExactly("a", "b", "c", "d", "e", "f");
        assertThat(entries).extracting(Entry::sequence).containsExactly(1L, 2L, 3L, 4L, 5L, 6L);
    }

    @Test
    void aLateEventKeepsItsPlaceInItsOwnPartition() {
        fetch(market, tick("first", 5), tick("late", 1));
        fetch(trades, cancel("trade", 3));

        assertThat(ids(admit(batch()))).containsExactly("trade", "first", "late");
    }

    @Test
    void atEqualTimesMarketEventsGoFirstThenTradesThenTheClock() {
        fetch(market, new Clock(at(1), "clock"), tick("tick", 1), tick("later", 2));
        fetch(trades, cancel("trade", 1));

        assertThat(ids(admit(batch()))).containsExactly("tick", "trade", "clock", "later");
    }

    @Test
    void aTieBetweenTwoPublishersGoesToTheMarketEvent() {
        fetch(trades, Wire.EVENT.encode(cancel("trade", 1)), numbered(7, 1));
        fetch(market, Wire.EVENT.encode(tick("tick", 1)), numbered(8, 2));

        assertThat(ids(admit(batch()))).containsExactly("tick", "trade");
    }

    @Test
    void onePublishersOrderOverridesBothTimeAndKind() {
        fetch(trades, Wire.EVENT.encode(cancel("1st", 9)), numbered(7, 1));
        fetch(market, Wire.EVENT.encode(tick("2nd", 1)), numbered(7, 2));
        fetch(trades, Wire.EVENT.encode(cancel("3rd", 9)), numbered(7, 3));
        fetch(market, Wire.EVENT.encode(tick("4th", 9)), numbered(7, 4));

        assertThat(ids(admit(batch()))).containsExactly("1st", "2nd", "3rd", "4th");
    }

    @Test
    void theMergeWaitsForAPartitionThatRunsDryWithMoreOnTheBroker() {
        fetch(market, tick("a", 1), tick("d", 4));
        fetch(trades, cancel("b", 2));
        trades.end++;

        assertThat(ids(admit(batch()))).containsExactly("a", "b");
        assertThat(market.resumeAt()).isEqualTo(1);
        assertThat(admit(batch())).isEmpty();

        fetch(trades, cancel("c", 3));
        assertThat(ids(admit(batch()))).containsExactly("c", "d");
        assertThat(market.resumeAt()).isEqualTo(2);
    }

    @Test
    void aPartitionWithNothingOnTheBrokerHoldsNothingUp() {
        fetch(market, tick("a", 1), tick("b", 2));

        assertThat(ids(admit(batch()))).containsExactly("a", "b");
    }

    @Test
    void badRecordsAreRejectedWithTheirOffsetsAndBytesAndTakeNoNumber() {
        byte[] garbage = "not an event".getBytes(UTF_8);
        fetch(market, tick("a", 1));
        fetch(market, garbage, new RecordHeaders());
        fetch(market, null, new RecordHeaders());
        fetch(market, tick("b", 2));

        MergeBatch batch = batch();

        assertThat(admit(batch))
                .extracting(entry -> entry.event().id(), Entry::sequence)
                .containsExactly(tuple("a", 1L), tuple("b", 2L));
        assertThat(batch.rejects())
                .extracting(reject -> reject.rejection().origin(), reject -> reject.original())
                .containsExactly(
                        tuple(new Origin.Offset("market", 0, 1), ByteBuffer.wrap(garbage)),
                        tuple(new Origin.Offset("market", 0, 2), null));
        assertThat(market.resumeAt()).isEqualTo(4);
    }

    @Test
    void aPartitionEmptiedByARejectIsStillWaitedFor() {
        fetch(market, tick("a", 1));
        fetch(trades, "{".getBytes(UTF_8), new RecordHeaders());
        trades.end++;

        MergeBatch batch = batch();

        assertThat(admit(batch)).isEmpty();
        assertThat(batch.rejects()).hasSize(1);
    }

    @Test
    void anEventBeyondTheFutureMarginIsRejected() {
        fetch(market, tick("beyond", 200 + 86_400 + 1), tick("at the margin", 200 + 86_400));

        MergeBatch batch = batch();

        assertThat(ids(admit(batch))).containsExactly("at the margin");
        assertThat(batch.rejects())
                .extracting(reject -> reject.rejection().field())
                .containsExactly("time");
    }

    @Test
    void aRepeatedIdIsDroppedWithoutAReject() {
        fetch(market, tick("a", 1), tick("a", 2), tick("b", 3));

        MergeBatch batch = batch();

        assertThat(admit(batch)).extracting(Entry::time).containsExactly(START.plusSeconds(1), START.plusSeconds(3));
        assertThat(batch.rejects()).isEmpty();
    }

    @Test
    void aTradeDatedTodayTakesItsArrivalTimeButAnOlderOneTakesItsClose() {
        fetch(
                trades,
                new TradeEvent.Cancel(new Moment.Close(LocalDate.of(2023, 12, 29)), null, "T1"),
                new TradeEvent.Cancel(new Moment.Close(LocalDate.of(2024, 1, 2)), null, "T2"));

        assertThat(admit(batch())).extracting(Entry::time).containsExactly(Instant.parse("2023-12-29T21:00:00Z"), SENT);
    }

    /** Trades are listed first, so that a tie cannot go to the market by position alone. */
    private MergeBatch batch() {
        return new MergeBatch(
                List.of(trades, market), record -> Wire.event(record.value()), intake, () -> Instant.MIN, NOW, MARGIN);
    }

    private static List<Entry> admit(MergeBatch batch) {
        List<Entry> entries = new ArrayList<>();
        batch.admit(entries::add);
        return entries;
    }

    private static List<String> ids(List<Entry> entries) {
        return entries.stream().map(entry -> entry.event().id()).toList();
    }

    private static void fetch(PartitionBuffer buffer, Event... events) {
        for (Event event : events) {
            fetch(buffer, Wire.EVENT.encode(event), new RecordHeaders());
        }
    }

    private static void fetch(PartitionBuffer buffer, byte[] value, Headers headers) {
        buffer.add(new ConsumerRecord<>(
                buffer.partition.topic(),
                0,
                buffer.position,
                SENT.toEpochMilli(),
                TimestampType.CREATE_TIME,
                0,
                value == null ? -1 : value.length,
                null,
                value,
                headers,
                Optional.empty()));
        buffer.position++;
        buffer.end = Math.max(buffer.end, buffer.position);
    }

    private static Headers numbered(long publisher, long number) {
        Headers headers = new RecordHeaders();
        PawlHeaders.add(headers, "pawl.order", publisher, number);
        return headers;
    }

    private static Event tick(String id, int second) {
        return new Tick(at(second), id, "ACME", 100.0, null, null);
    }

    private static Event cancel(String id, int second) {
        return new TradeEvent.Cancel(at(second), id, "T1");
    }

    private static Moment at(int second) {
        return new Moment.Exact(START.plusSeconds(second));
    }
}
