package dev.pawl.bus;

import dev.pawl.codec.AvroFormat;
import dev.pawl.codec.Frame;
import dev.pawl.codec.Reject;
import dev.pawl.codec.Wire;
import dev.pawl.domain.InvalidInputException;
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
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of Pawl's topics, and the type of its records. Its full name starts with the configured prefix. */
public final class Topic<T> {
    public static final Topic<Event> MARKET = new Topic<>("market", false, Keeps.RECENT, Wire.EVENT);
    public static final Topic<Event> TRADES = new Topic<>("trades", false, Keeps.RECENT, Wire.EVENT);
    public static final Topic<Valuation> VALUATIONS = new Topic<>("valuations", true, Keeps.LATEST, Wire.VALUATION);
    public static final Topic<LifecycleEvent> LIFECYCLE = new Topic<>("lifecycle", true, Keeps.ALL, Wire.LIFECYCLE);
    public static final Topic<BookTotal> BOOKS = new Topic<>("books", false, Keeps.LATEST, Wire.BOOK_TOTAL);
    public static final Topic<Reject> REJECTS = new Topic<>("rejects", false, Keeps.RECENT, Wire.REJECT);

    /** Option quotes for the calibrator. It exists only where that role has run, or a quote has been published. */
    public static final Topic<OptionQuote> QUOTES = new Topic<>("quotes", false, Keeps.RECENT, Wire.QUOTE);

    /** This and the next four exist only where the risk monitor has run. */
    public static final Topic<Pnl> PNL = new Topic<>("pnl", false, Keeps.LATEST, Wire.PNL);

    public static final Topic<ClosingMark> MARKS = new Topic<>("marks", false, Keeps.LATEST, Wire.MARK);
    public static final Topic<Alert> ALERTS = new Topic<>("alerts", false, Keeps.ALL, Wire.ALERT);
    public static final Topic<BucketedRisk> RISK = new Topic<>("risk", false, Keeps.LATEST, Wire.RISK);
    public static final Topic<TradeDiary> DIARY = new Topic<>("diary", false, Keeps.LATEST, Wire.DIARY);
    /** Internal: the risk monitor's changelog. */
    public static final Topic<Fact> MONITOR = new Topic<>("monitor", false, Keeps.LATEST, Wire.FACT::decode);
    /** Internal: the market events that the calibrator takes as given. */
    public static final Topic<Event> CALIBRATOR = new Topic<>("calibrator", false, Keeps.LATEST, Wire.EVENT::decode);

    /** Internal: each shard's input. */
    public static final Topic<Frame> JOURNAL = new Topic<>("journal", true, Keeps.RECENT, Wire.FRAME::decode);
    /** Internal: each shard's changelog. */
    public static final Topic<Fact> STATE = new Topic<>("state", true, Keeps.LATEST, Wire.FACT::decode);
    /** Internal: each shard's subtotal of each book. */
    public static final Topic<BookTotal> TOTALS = new Topic<>("totals", true, Keeps.LATEST, Wire.BOOK_TOTAL::decode);
    /** Internal: the sequencer's changelog. */
    public static final Topic<IntakeFact> INTAKE = new Topic<>("intake", false, Keeps.LATEST, Wire.INTAKE_FACT::decode);

    public static final List<Topic<Event>> INPUTS = List.of(MARKET, TRADES);

    static final List<Topic<?>> ALL =
            List.of(MARKET, TRADES, VALUATIONS, LIFECYCLE, BOOKS, REJECTS, JOURNAL, STATE, TOTALS, INTAKE);

    static final List<Topic<?>> OF_MONITOR = List.of(MONITOR, PNL, MARKS, ALERTS, RISK, DIARY);

    /** Which records the broker keeps: those within the retention period, the latest for each key, or all. */
    enum Keeps {
        RECENT,
        LATEST,
        ALL
    }

    /** Whether each shard has its own partition, so that its open transaction holds up no other shard's readers. */
    final boolean sharded;

    final Keeps keeps;

    /** Absent for a topic that has one form only, whatever {@link Setting#WIRE} is. */
    final @Nullable AvroFormat<T> format;

    private final String shortName;
    private final Function<byte[], T> decoder;

    /** A public topic, whose records may take any {@link WireForm}. */
    private Topic(String shortName, boolean sharded, Keeps keeps, AvroFormat<T> format) {
        this(shortName, sharded, keeps, value -> Wire.read(format, value), format);
    }

    private Topic(String shortName, boolean sharded, Keeps keeps, Function<byte[], T> decoder) {
        this(shortName, sharded, keeps, decoder, null);
    }

    private Topic(
            String shortName,
            boolean sharded,
            Keeps keeps,
            Function<byte[], T> decoder,
            @Nullable AvroFormat<T> format) {
        this.format = format;
        this.shortName = shortName;
        this.sharded = sharded;
        this.keeps = keeps;
        this.decoder = decoder;
    }

    /** Its name without the prefix. */
    public String shortName() {
        return shortName;
    }

    /** Whether a record is a {@link Checkpoint}. On other topics that key may be a trade's id. */
    boolean isCheckpoint(@Nullable String key) {
        return Checkpoint.KEY.equals(key)
                && List.of(STATE, TOTALS, INTAKE, CALIBRATOR, MONITOR).contains(this);
    }

    /** Decodes a record that Pawl itself wrote, so an unreadable one is an {@link UnrecoverableException}. */
    public T decode(byte[] value) {
        try {
            return decoder.apply(value);
        } catch (InvalidInputException e) {
            throw unreadable(e);
        }
    }

    UnrecoverableException unreadable(InvalidInputException cause) {
        return new UnrecoverableException("a record of the " + shortName + " topic " + cause.getMessage());
    }
}
