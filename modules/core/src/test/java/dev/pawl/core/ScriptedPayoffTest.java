package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Scripts and notes replayed over daily closes, against the same payoffs worked out row by row. */
class ScriptedPayoffTest {
    private static final Path SCRIPTS = Path.of("../../examples/scripts");
    private static final int DAYS = 60;
    private static final List<LocalDate> WEEKDAYS = Stream.iterate(LocalDate.of(2026, 6, 1), day -> day.plusDays(1))
            .filter(TradingCalendar.DEFAULT::isBusinessDay)
            .limit(DAYS + 5)
            .toList();

    /** Closes by underlying and day. The underlyings are A, B and C. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record History(List<LocalDate> days, double[][] closes) {
        static History seeded(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            return new History(
                    WEEKDAYS,
                    Stream.generate(() -> DoubleStream.iterate(
                                            100, close -> close * Math.exp(0.03 * random.nextGaussian()))
                                    .limit(WEEKDAYS.size())
                                    .toArray())
                            .limit(3)
                            .toArray(double[][]::new));
        }

        /** As a JSON list, every {@code step}th day from one to another. */
        String dates(int first, int step, int last) {
            return IntStream.iterate(first, i -> i <= last, i -> i + step)
                    .mapToObj(i -> "'" + days.get(i) + "'")
                    .toList()
                    .toString();
        }

        /** The cash of each day that has any. The trade must have settled. */
        Map<LocalDate, Double> cash(String product) {
            Map<LocalDate, Double> cash = new TreeMap<>();
            Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {
                @Override
                public void lifecycle(LifecycleEvent event) {
                    if (event.cash() != 0) {
                        cash.merge(LocalDate.ofInstant(event.time(), ZoneOffset.UTC), event.cash(), Double::sum);
                    }
                }

                @Override
                public void rejected(Entry entry, Rejection rejection) {
                    throw new AssertionError(rejection.message());
                }
            });
            for (int day = 0; day < days.size(); day++) {
                Instant close = TradingCalendar.DEFAULT.closeOn(days.get(day));
                Consumer<Event> send = event ->
                        shard.apply(new Entry(shard.sequence() + 1, close, event, new Origin.Generated("test")));
                for (int a = 0; a < closes.length; a++) {
                    send.accept(Tick.of(close, "ABC".substring(a, a + 1), closes[a][day]));
                }
                if (day == 0) {
                    send.accept(Json.event(
                            ("{'type':'book','time':'" + close + "','tradeId':'T','product':{" + product + "}}")
                                    .replace('\'', '"')));
                }
            }
            assertThat(shard.trade("T").orElseThrow().valuation().status()).isEqualTo(Status.SETTLED);
            return cash;
        }

        double paid(String script, String underlyings, String terms) throws IOException {
            return cash(scripted(script, underlyings, terms)).values().stream()
                    .mapToDouble(each -> each)
                    .sum();
        }
    }

    static LongStream seeds() {
        return LongStream.range(0, 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theShippedScriptsPayWhatTheirTermSheetsSay(long seed) throws IOException {
        History history = History.seeded(seed);
        double[] s = history.closes[0];
        String daily = history.dates(0, 1, DAYS);
        IntToDoubleFunction squared = i -> 252 * Math.pow(Math.log(s[i] / s[i - 1]), 2);
        IntToDoubleFunction coupon = half -> Math.max(
                0.1
                        + IntStream.rangeClosed(6 * half + 1, 6 * half + 6)
                                .mapToDouble(i -> s[5 * i] / s[5 * i - 5] - 1)
                                .min()
                                .orElseThrow(),
                0);
        assertPaid(
                history.paid(
                        "napoleon",
                        "'A'",
                        "'notional':100,'coupon':0.1,'resetDates':" + history.dates(0, 5, DAYS) + ",'couponDates':"
                                + history.dates(30, 30, DAYS)),
                100 * (coupon.applyAsDouble(0) + coupon.applyAsDouble(1)));
        assertPaid(
                history.paid(
                        "range-accrual",
                        "'A'",
                        "'notional':100,'coupon':0.61,'lower':92,'upper':108,'fixingDates':" + daily),
                (double) Arrays.stream(s, 0, DAYS + 1)
                        .filter(close -> close >= 92 && close <= 108)
                        .count());
        assertPaid(
                history.paid(
                        "volatility-swap", "'A'", "'vegaNotional':2,'strike':0.4,'cap':1.2,'fixingDates':" + daily),
                200
                        * (Math.min(
                                        Math.sqrt(IntStream.rangeClosed(1, DAYS)
                                                .mapToDouble(squared)
                                                .average()
                                                .orElseThrow()),
                                        0.48)
                                - 0.4));
        assertPaid(
                history.paid(
                        "corridor-variance-swap",
                        "'A'",
                        "'vegaNotional':2,'strike':0.4,'lower':92,'upper':108,'fixingDates':" + daily),
                250
                        * IntStream.rangeClosed(1, DAYS)
                                .filter(i -> s[i - 1] >= 92 && s[i - 1] <= 108)
                                .mapToDouble(i -> squared.applyAsDouble(i) - 0.16)
                                .sum()
                        / DAYS);
        assertPaid(
                history.paid("parisian-barrier", "'A'", "'strike':70,'barrier':92,'window':4,'monitoring':" + daily),
                IntStream.rangeClosed(3, DAYS)
                                .anyMatch(i -> Arrays.stream(s, i - 3, i + 1).allMatch(close -> close <= 92))
                        ? 0
                        : Math.max(s[DAYS] - 70, 0));
        double gains = 0;
        double losses = 0;
        for (int i = 5; i <= DAYS && gains < 30; i += 5) {
            gains += Math.max(s[i] - 97, 0);
            losses += Math.max(97 - s[i], 0);
        }
        assertPaid(
                history.paid(
                        "target-redemption-forward",
                        "'A'",
                        "'amount':3,'strike':97,'target':30,'fixingDates':" + history.dates(5, 5, DAYS)),
                3 * (Math.min(gains, 30) - 2 * losses));
        List<double[]> left = new ArrayList<>(List.of(history.closes));
        double locked = 0;
        for (int day : new int[] {20, 40, 60}) {
            left.sort(Comparator.comparingDouble(closes -> -closes[day]));
            locked += left.remove(0)[day] - 100;
        }
        assertPaid(
                history.paid(
                        "himalaya",
                        "'A','B','C'",
                        "'notional':100,'strikeDate':'2026-06-01','selectionDates':" + history.dates(20, 20, DAYS)),
                Math.max(locked / 3, 0));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aNotePaysTheSameAsItsScript(long seed) throws IOException {
        History history = History.seeded(seed);
        String terms =
                "'notional':1000,'initial':[95,90,85],'coupon':0.02,'couponLevel':0.9,'barrier':0.85,'callLevels':[1.1,1.05,1,1],'observationDates':"
                        + history.dates(15, 15, DAYS) + ",'monitoring':" + history.dates(1, 1, DAYS);
        assertThat(history.cash(scripted("autocallable", "'A','B','C'", terms + ",'lag':2")))
                .isNotEmpty()
                .isEqualTo(history.cash(
                        "'kind':'autocallable','underlyings':['A','B','C'],'memory':true,'paymentLag':2," + terms));
    }

    @Test
    void notesPayWhatARowByRowCalculationSays() {
        seeds().forEach(seed -> assertNote(History.seeded(seed), 10, 6));
    }

    /** {@code -Dpawl.closes=FILE} names a table with a header, ISO dates ascending in its first column and closes in its fifth. A note starts every month from 2019. */
    @Test
    @EnabledIfSystemProperty(named = "pawl.closes", matches = ".+")
    void soDoNotesOnARealHistory() throws IOException {
        List<String[]> rows = Files.readAllLines(Path.of(System.getProperty("pawl.closes"))).stream()
                .skip(1)
                .filter(row -> row.compareTo("2019") > 0)
                .map(row -> row.split(",", -1))
                .toList();
        assertThat(rows).hasSizeGreaterThan(4 * 63 + 2);
        for (int first = 0; first + 4 * 63 + 2 < rows.size(); first += 21) {
            List<String[]> life = rows.subList(first, first + 4 * 63 + 2);
            assertNote(
                    new History(
                            life.stream().map(row -> LocalDate.parse(row[0])).toList(), new double[][] {
                                life.stream()
                                        .mapToDouble(row -> Double.parseDouble(row[4]))
                                        .toArray()
                            }),
                    63,
                    4);
        }
    }

    /** A note with memory coupons above 90%, a call at 100% from its second date, and a daily knock below 80%. */
    private static void assertNote(History history, int period, int periods) {
        Map<LocalDate, Double> expected = new TreeMap<>();
        double[] s = history.closes[0];
        int lastCoupon = 0;
        boolean isCalled = false;
        for (int n = 1; n <= periods && !isCalled; n++) {
            double level = s[n * period] / s[0];
            double cash = level >= 0.9 ? 25 * (n - lastCoupon) : 0;
            lastCoupon = level >= 0.9 ? n : lastCoupon;
            isCalled = n >= 2 && level >= 1;
            boolean isKnocked = Arrays.stream(s, 1, n * period + 1).min().orElseThrow() < 0.8 * s[0];
            cash += isCalled || (n == periods && !isKnocked) ? 1000 : n == periods ? 1000 * level : 0;
            if (cash != 0) {
                expected.put(history.days.get(n * period), cash);
            }
        }
        Map<LocalDate, Double> found = history.cash(
                "'kind':'autocallable','underlyings':['A'],'notional':1000,'strikeDate':'" + history.days.get(0)
                        + "','coupon':0.025,'couponLevel':0.9,'memory':true,'callLevel':1,'barrier':0.8,'firstCall':'"
                        + history.days.get(2 * period) + "','observationDates':"
                        + history.dates(period, period, periods * period) + ",'monitoring':"
                        + history.dates(1, 1, periods * period));
        assertThat(found.keySet()).isEqualTo(expected.keySet());
        expected.forEach((day, cash) -> assertPaid(found.get(day), cash));
    }

    @Test
    void theExampleFileBooksEachShippedScript() throws IOException {
        String booked = Files.readString(Path.of("../../examples/products/script.jsonl"));
        try (Stream<Path> files = Files.list(SCRIPTS)) {
            for (Path file : files.toList()) {
                assertThat(booked).contains(escaped(file));
            }
        }
    }

    @Test
    void aScriptKeepsItsValueThroughASplitAndIsCorrectedByAFixing() {
        Script script = new Script().tick("06-01", 100);
        script.send(Json.event(
                "{'type':'book','time':'2026-06-01','tradeId':'T','product':{'kind':'script','underlyings':['A'],'terms':{'a':'2026-06-02','b':'2026-06-05'},'script':'on b { pay spot - spot at a }'}}"
                        .replace('\'', '"')));
        script.tick("06-02", 104)
                .send("type:split,time:06-03,symbol:A,ratio:4")
                .tick("06-05", 28)
                .clock("06-06")
                .assertSettled(8);
        script.fixing("06-06", "06-02", 102).assertSettled(10);
    }

    private static String scripted(String script, String underlyings, String terms) throws IOException {
        return "'kind':'script','underlyings':[" + underlyings + "],'terms':{" + terms + "},'script':'"
                + escaped(SCRIPTS.resolve(script + ".pawl")) + "'";
    }

    private static String escaped(Path script) throws IOException {
        return String.join("\\n", Files.readAllLines(script));
    }

    private static void assertPaid(double found, double expected) {
        assertThat(found).isCloseTo(expected, within(1e-9));
    }
}
