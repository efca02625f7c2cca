package dev.pawl.codec;

import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.IntakeFact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** One or more of every record that goes on a topic, with no two fields of a record alike. */
final class Samples {
    static final Instant T0 = Instant.parse("2026-06-01T14:30:00.000250Z");
    static final Instant T1 = Instant.parse("2026-06-02T21:00:00Z");
    static final Instant T2 = Instant.parse("2027-06-01T21:00:00Z");
    static final List<String> LINES = withPageExamples(resource("/every-event.jsonl"));
    static final List<Event> EVENTS = LINES.stream().map(Json::event).toList();
    static final Greeks GREEKS = Greeks.of("ACME", 0.58, 0.019, 36.2, -5.1, 45.3);
    static final Greeks PAIRED = new Greeks(
            Map.of("BOLT", 0.25, "ACME", 0.5),
            Map.of("BOLT", 0.02, "ACME", 0.01),
            Map.of("BOLT", 12.0, "ACME", 11.0),
            -1.5,
            2.5,
            Map.of("ACME/BOLT", 3.5));
    static final Valuation LIVE = new Valuation(
            "T1",
            "default",
            T1,
            7,
            "vanilla",
            Status.LIVE,
            null,
            "analytic",
            "USD",
            10,
            8.75,
            0.5,
            1e-9,
            GREEKS,
            Map.of("ACME", new Quote(101.25, T0)),
            Map.of(
                    "average",
                    new StateValue.Decimal(99.5),
                    "knocked",
                    new StateValue.Flag(true),
                    "choice",
                    new StateValue.Text("put")));
    static final Valuation PENDING = new Valuation(
            "T2",
            "flow",
            T1,
            8,
            "basket",
            Status.PENDING,
            "no vol for BOLT",
            null,
            "EUR",
            -2,
            null,
            0,
            null,
            null,
            Map.of(),
            Map.of());
    static final BookTotal TOTAL = new BookTotal("flow", "USD", T0, 9, 87.5, -4.25, PAIRED, 3, 1);

    /** A format and records of it. */
    record Topic<T>(AvroFormat<T> format, List<T> records) {
        @Override
        public String toString() {
            return format.name();
        }
    }

    private Samples() {}

    static List<Topic<?>> topics() {
        return List.of(
                new Topic<>(Wire.EVENT, EVENTS),
                new Topic<>(Wire.VALUATION, List.of(LIVE, PENDING)),
                new Topic<>(Wire.LIFECYCLE, lifecycle()),
                new Topic<>(Wire.BOOK_TOTAL, List.of(TOTAL)),
                new Topic<>(Wire.REJECT, rejects()),
                new Topic<>(Wire.PNL, List.of(RiskSamples.PNL, RiskSamples.NO_RATE)),
                new Topic<>(Wire.MARK, List.of(RiskSamples.MARK)),
                new Topic<>(Wire.ALERT, List.of(RiskSamples.ALERT)),
                new Topic<>(Wire.RISK, List.of(RiskSamples.RISK)),
                new Topic<>(Wire.DIARY, List.of(RiskSamples.DIARY)),
                new Topic<>(Wire.FRAME, List.of(frame())),
                new Topic<>(Wire.FACT, RiskSamples.withRiskFacts(facts())),
                new Topic<>(
                        Wire.INTAKE_FACT,
                        List.of(
                                new IntakeFact.Position(4),
                                new IntakeFact.SeenId(5, "t2"),
                                new IntakeFact.Described(6, (Underlying) EVENTS.get(0)),
                                new IntakeFact.TradeSymbol(7, "T1", "ACME"))));
    }

    static List<Entry> entries() {
        return IntStream.range(0, EVENTS.size())
                .mapToObj(i -> new Entry(
                        100 + 2L * i, T0.plusSeconds(i), EVENTS.get(i), new Origin.Offset("pawl.market", 2, i)))
                .toList();
    }

    /** Adds a booking of the example on the page of each product that has no sample of its own. */
    private static List<String> withPageExamples(String samples) {
        List<String> lines = new ArrayList<>(samples.lines().toList());
        for (String kind : TreeBinder.PRODUCTS.keySet()) {
            if (!samples.contains("\"kind\":\"" + kind + '"')) {
                try {
                    String page = Files.readString(Path.of("../../docs/products", kind + ".md"));
                    lines.add(Json.write(
                            Json.event("{\"type\":\"book\",\"time\":\"2026-06-01\",\"tradeId\":\"T\",\"product\":"
                                    + page.split("```(json)?", -1)[1].strip() + "}")));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        }
        return List.copyOf(lines);
    }

    static String resource(String name) {
        try (InputStream in = Samples.class.getResourceAsStream(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<LifecycleEvent> lifecycle() {
        return List.of(
                new LifecycleEvent(
                        "T1",
                        "flow",
                        3,
                        T0,
                        LifecycleEvent.Type.BOOKED,
                        null,
                        null,
                        null,
                        null,
                        0,
                        "USD",
                        null,
                        "booked"),
                new LifecycleEvent(
                        "T1",
                        "flow",
                        4,
                        T1,
                        LifecycleEvent.Type.CORRECTION,
                        "2.1",
                        "ACME",
                        101.5,
                        1.5,
                        -15,
                        "USD",
                        LifecycleEvent.Type.CASH_FLOW,
                        "restated"));
    }

    private static List<Reject> rejects() {
        return List.of(
                new Reject(
                        new Rejection(new Origin.Offset("pawl.market", 1, 12), "price", "must be positive"),
                        ByteBuffer.wrap(new byte[] {'{', '}'})),
                new Reject(
                        new Rejection(new Origin.Line("a.jsonl", 3), "", "is damaged"),
                        ByteBuffer.wrap(new byte[] {(byte) 0xC3, 1})),
                new Reject(new Rejection(new Origin.Generated("the wall clock"), "", "is a tombstone"), null));
    }

    private static Frame frame() {
        List<Frame.Item> items = new ArrayList<>();
        entries()
                .forEach(entry -> items.add(new Frame.Delivered(
                        entry, entry.event() instanceof Tick ? null : ByteBuffer.wrap(new byte[] {1, 2}))));
        items.add(new Frame.Passed(999, T1));
        return new Frame(12, items);
    }

    private static List<Fact> facts() {
        Print low = new Print(T0, 1, 99.5);
        Print high = new Print(T1, 2, 103.5);
        Print last = new Print(T1, 3, 101.5);
        TradeFacts.Memory memory = new TradeFacts.Memory(
                List.of(new TradeFacts.Notice(TradeFacts.Decision.CHOOSE_PUT, T1, 5, 104.5, null)),
                List.of(new TradeFacts.Sighting("1/barrier", T0, List.of(high), true)),
                List.of(new TradeFacts.Mark("ACME", T1, low), new TradeFacts.Mark("BOLT", T0, null)),
                List.of(new TradeFacts.Threshold("1", T1, Double.POSITIVE_INFINITY)),
                List.of(T0),
                List.of(new TradeFacts.Notice(TradeFacts.Decision.EXERCISE, T1, 8, null, 2.0)));
        VolSurface vols =
                new VolSurface(T0, List.of(new VolSurface.Smile(T2, List.of(90.0, 110.0), List.of(0.25, 0.19))));
        return List.of(
                new Fact.Progress(9, T1, T0, 2, 1, 2),
                new Fact.Listing(
                        "ACME",
                        T0,
                        (Underlying) EVENTS.get(0),
                        vols,
                        0.01,
                        List.of(new Dividend(LocalDate.of(2026, 9, 1), 1.5, 0.02)),
                        List.of(new Fact.Adjustment(T1, 4, 2, 0, false), new Fact.Adjustment(T2, 0, 1.25, 20, true)),
                        List.of(new TradingCalendar.Hours(
                                LocalDate.of(2026, 5, 29), ZoneId.of("Europe/Paris"), LocalTime.of(17, 30))),
                        T0,
                        RateCurve.flat(T0, 0.02),
                        List.of(T0),
                        ModelChoice.of(T0, "ACME", ModelName.LOCAL_VOL)),
                new Fact.Renamed("OLD", "ACME", T0, true),
                new Fact.Listing(
                        "BOLT", T0, null, null, 0, List.of(), List.of(), List.of(), null, null, List.of(), null),
                new Fact.ListingAnchor(new Fact.Listing(
                        "BOLT",
                        T0,
                        null,
                        new VolSurface(T0, vols.smiles(), Quoted.FORWARD),
                        0,
                        List.of(),
                        List.of(),
                        List.of(),
                        null,
                        null,
                        List.of(),
                        null)),
                new Fact.CurveAnchor(new Fact.Curve("USD", T0, RateCurve.flat(T0, 0.03))),
                new Fact.Tape("ACME", T1, List.of(last), List.of(high), List.of(low), high, T1),
                new Fact.Session(
                        "ACME",
                        LocalDate.of(2026, 6, 2),
                        new Fact.Bar(new Print(T0, 0, 100), high, low, last),
                        last,
                        low),
                new Fact.Curve("USD", T1, new RateCurve(T0, List.of(new RateCurve.Pillar(T2, 0.04)))),
                new Fact.Correlated(SymbolPair.of("ACME", "BOLT"), T0, -0.3),
                new Fact.Retired("flow", "USD", 12.5),
                new TradeFacts(
                        "T1",
                        6,
                        T0,
                        T1,
                        "flow",
                        -3,
                        "fd",
                        new Stock("ACME"),
                        Map.of("ACME", 1, "BOLT", 2),
                        T2,
                        memory,
                        new TradeFacts.Agreed(
                                new Stock("ACME"), new TradeFacts.Stamp(T0, 6), -1.5, new TradeFacts.Stamp(T1, 7)),
                        ModelName.SLV,
                        2.5,
                        "EUR"));
    }
}
