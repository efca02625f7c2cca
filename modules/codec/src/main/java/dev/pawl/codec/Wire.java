package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.TradeDiary;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.IntakeFact;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The Avro format of each Kafka topic. */
public final class Wire {
    public static final AvroFormat<Event> EVENT = new AvroFormat<>(Event.class, "event");
    public static final AvroFormat<Valuation> VALUATION = new AvroFormat<>(Valuation.class, "valuation");
    public static final AvroFormat<LifecycleEvent> LIFECYCLE = new AvroFormat<>(LifecycleEvent.class, "lifecycle");
    public static final AvroFormat<BookTotal> BOOK_TOTAL = new AvroFormat<>(BookTotal.class, "book-total");
    public static final AvroFormat<Reject> REJECT = new AvroFormat<>(Reject.class, "reject");
    public static final AvroFormat<OptionQuote> QUOTE = new AvroFormat<>(OptionQuote.class, "option-quote");

    public static final AvroFormat<Pnl> PNL = new AvroFormat<>(Pnl.class, "pnl");
    public static final AvroFormat<ClosingMark> MARK = new AvroFormat<>(ClosingMark.class, "closing-mark");
    public static final AvroFormat<Alert> ALERT = new AvroFormat<>(Alert.class, "alert");
    public static final AvroFormat<BucketedRisk> RISK = new AvroFormat<>(BucketedRisk.class, "bucketed-risk");
    public static final AvroFormat<TradeDiary> DIARY = new AvroFormat<>(TradeDiary.class, "trade-diary");

    /** Internal. */
    public static final AvroFormat<Frame> FRAME = new AvroFormat<>(Frame.class, "internal/frame");
    /** Internal. */
    public static final AvroFormat<Fact> FACT = new AvroFormat<>(Fact.class, "internal/fact");
    /** Internal. */
    public static final AvroFormat<IntakeFact> INTAKE_FACT = new AvroFormat<>(IntakeFact.class, "internal/intake-fact");

    private Wire() {}

    /** Reads a record of an input topic, in Avro or JSON, or throws an {@link InvalidInputException} with the cause. */
    public static Event event(byte @Nullable [] value) {
        if (value == null) {
            throw new InvalidInputException("", "is a tombstone, where an event should be");
        }
        Check.that(
                value.length < 5 || value[0] != 0 || value[1] != 0,
                "",
                "starts as a schema registry's records do; give --schema-registry, or send JSON or Avro in single-object encoding");
        return AvroFormat.isAvro(value) && value.length <= Limits.EVENT_BYTES ? EVENT.decode(value) : Json.event(value);
    }

    /** Internal. Reads an event, a quote or a result, in Avro's single-object encoding or as JSON. */
    public static <T> T read(AvroFormat<T> format, byte @Nullable [] value) {
        if (value == null || format.type() == Event.class) {
            return format.type().cast(event(value));
        }
        if (format.type() == OptionQuote.class && !AvroFormat.isAvro(value)) {
            return format.type().cast(Json.quote(value));
        }
        return value.length > 0 && value[0] == '{' ? Json.result(format.type(), value) : format.decode(value);
    }

    /** Internal. An event or a result as JSON. An escaped byte takes six, so a reject keeps only the start of a long original. */
    public static byte[] json(Object value) {
        if (value instanceof Reject reject) {
            ByteBuffer original = reject.original();
            if (original != null && original.remaining() > Limits.EVENT_BYTES) {
                return json(new Reject(reject.rejection(), original.slice(original.position(), Limits.EVENT_BYTES)));
            }
        }
        return Json.write(value).getBytes(StandardCharsets.UTF_8);
    }
}
