package dev.pawl.ingest;

import dev.pawl.bus.PawlHeaders;
import dev.pawl.codec.Reject;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Rejection;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** A record of an input topic that holds a well-formed event. */
record InputRecord(Input input, ConsumerRecord<String, byte[]> record, PawlHeaders.@Nullable Order order) {
    /** Decodes a record, or throws an {@link InvalidInputException}. */
    static InputRecord of(
            ConsumerRecord<String, byte[]> record, Function<ConsumerRecord<String, byte[]>, Event> decoder) {
        return new InputRecord(
                new Input(decoder.apply(record), originOf(record)), record, PawlHeaders.order(record.headers()));
    }

    static Reject refuse(ConsumerRecord<String, byte[]> record, InvalidInputException cause) {
        byte[] value = record.value();
        // Compression can bring in a record too long to be written back whole.
        ByteBuffer original =
                value == null ? null : ByteBuffer.wrap(value, 0, Math.min(value.length, 4 * Limits.EVENT_BYTES));
        return new Reject(Rejection.of(originOf(record), cause), original);
    }

    /** Whether this goes first: by event time, except that one publisher's events always keep their published order. */
    boolean precedes(InputRecord other, Intake intake) {
        if (order != null && other.order != null && order.publisher() == other.order.publisher()) {
            return order.number() < other.order.number();
        }
        int byTime = intake.timeOf(input.event()).compareTo(intake.timeOf(other.input.event()));
        return (byTime != 0 ? byTime : Intake.AT_EQUAL_TIMES.compare(input.event(), other.input.event())) < 0;
    }

    private static Origin originOf(ConsumerRecord<String, byte[]> record) {
        return new Origin.Offset(record.topic(), record.partition(), record.offset());
    }
}
