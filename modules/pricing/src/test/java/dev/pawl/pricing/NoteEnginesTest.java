package dev.pawl.pricing;

import static dev.pawl.pricing.SampleNotes.START;
import static dev.pawl.pricing.SampleNotes.day;
import static dev.pawl.pricing.SampleNotes.days;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.live.PortfolioPricer;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuoteKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engines of notes, scripts and double barriers, against published values, closed forms and each other. */
class NoteEnginesTest {
    private static final List<String> A = List.of("A");
    private static final List<String> ABC = List.of("A", "B", "C");
    private static final String PATHS = "monte-carlo:paths=32768";

    /** From Haug (2007), where they have four decimals. */
    @ParameterizedTest
    @CsvSource({
        "OUT,CALL,50,150,0.25,0.15,4.3515", "OUT,CALL,60,140,0.5,0.25,6.3383", "OUT,CALL,70,130,0.25,0.35,3.7765",
                "OUT,CALL,80,120,0.5,0.25,1.5098",
        "OUT,CALL,90,110,0.25,0.15,1.2055", "OUT,CALL,90,110,0.5,0.35,0.0011", "OUT,PUT,50,150,0.5,0.35,7.1683",
                "OUT,PUT,70,130,0.5,0.25,3.8944",
        "OUT,PUT,80,120,0.25,0.25,2.6866", "OUT,PUT,90,110,0.25,0.15,0.9473", "IN,CALL,70,130,0.5,0.25,5.5818",
                "IN,CALL,90,110,0.25,0.15,3.1460"
    })
    void doubleBarriersMatchHaug(
            Knock knock, Right right, double lower, double upper, double years, double vol, double expected) {
        Market market = Market.flat(START, "A", 100, 0.1, 0, vol);
        Claim out = new DoubleKnockOut("A", lower, upper, day(365 * years), right, 100, 0, 0);
        double european = Valuer.best().price(new European("A", right, 100, day(365 * years)), market);
        for (String engine : List.of("analytic", "fd")) {
            double price = Valuer.of(engine).price(out, market);
            assertThat(knock == Knock.OUT ? price : european - price).as(engine).isCloseTo(expected, within(1e-4));
        }
    }

    @Test
    void theDoubleBarrierFormulaAndGridAgreeOnRandomTerms() {
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 40; i++) {
            Market market = Market.flat(
                    START,
                    "A",
                    100,
                    random.nextDouble(-0.02, 0.1),
                    random.nextDouble(0, 0.08),
                    random.nextDouble(0.05, 0.8));
            Claim claim = new DoubleKnockOut(
                    "A",
                    random.nextDouble(50, 99.5),
                    random.nextDouble(100.5, 180),
                    day(random.nextInt(1, 700)),
                    i % 2 == 0 ? Right.CALL : Right.PUT,
                    random.nextDouble(40, 190),
                    random.nextDouble(-2, 2),
                    random.nextDouble(0, 5));
            Estimate exact = value("analytic", claim, market);
            Estimate grid = value("fd", claim, market);
            assertThat(grid.price()).as("%s", claim).isCloseTo(exact.price(), within(1e-4));
            assertClose(grid.greeks(), exact.greeks(), 0.01, 100);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDoubleBarrierWithOneSideOutOfReachIsASingleOne(boolean isLocalVol) {
        Market market = desk(3, isLocalVol);
        double tolerance = isLocalVol ? 0.015 : 5e-4;
        assertThat(Valuer.best().price(new DoubleKnockOut("A", 85, 1e4, day(300), Right.PUT, 105, 0, 2), market))
                .isCloseTo(
                        Valuer.of("fd")
                                .price(
                                        new ContinuousBarrier(
                                                "A", Right.PUT, 105, day(300), Direction.DOWN, Knock.OUT, 85, 2),
                                        market),
                        within(tolerance));
        assertThat(Valuer.best().price(new DoubleKnockOut("A", 0.01, 125, day(300), Right.CALL, 95, 0, 0), market))
                .isCloseTo(
                        Valuer.of("fd")
                                .price(
                                        new ContinuousBarrier(
                                                "A", Right.CALL, 95, day(300), Direction.UP, Knock.OUT, 125, 0),
                                        market),
                        within(tolerance));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1, 400})
    void aNoteWithOneDateIsCashLessAPutAndADigital(double days) {
        Market market = Market.flat(day(400 - days), "A", 70.01, 0.04, 0.01, 0.3);
        Claim parts = new Portfolio(List.of(
                new Portfolio.Holding(1, new Cash(1, day(400))),
                new Portfolio.Holding(-0.01, new European("A", Right.PUT, 70, day(400))),
                new Portfolio.Holding(-0.3, new Digital("A", Right.PUT, 70, day(400), Binary.Pays.CASH))));
        Estimate grid = value("fd", SampleNotes.capitalAtRisk(A, 0.7, 400), market);
        Estimate exact = value("analytic", parts, market);
        assertThat(grid.price()).isCloseTo(exact.price(), within(5e-6));
        assertClose(grid.greeks(), exact.greeks(), 0.01, 1);
    }

    @Test
    void aWorstOfKnockedAtItsStrikeIsCashLessAPutOnTheMinimum() {
        Market market = desk(4, false);
        for (String symbol : ABC) {
            market = market.with(market.asset(symbol).withPayouts(List.of()));
        }
        Claim parts = new Portfolio(List.of(
                new Portfolio.Holding(1, new Cash(1, day(300))),
                new Portfolio.Holding(
                        -0.01,
                        new RainbowOption(
                                ABC, List.of(1.0, 1.0, 1.0), Rainbow.Payoff.PUT_ON_MIN, 100, List.of(day(300))))));
        Estimate paths = value("best", SampleNotes.capitalAtRisk(ABC, 1, 300), market);
        Estimate exact = value("analytic", parts, market);
        assertThat(paths.price()).isCloseTo(exact.price(), within(paths.error()));
        assertThat(paths.error()).isLessThan(1e-4);
        assertClose(paths.greeks(), exact.greeks(), 0.03, 1);
    }

    @ParameterizedTest
    @CsvSource({"false,false,false", "true,false,false", "false,true,false", "true,false,true"})
    void pathsAgreeWithTheGridOnADesksMarket(boolean isLocalVol, boolean byIssuer, boolean isMonitored) {
        Market market = desk(2, isLocalVol);
        Claim note = SampleNotes.phoenix(A, 104, days(30, 91, 5), isMonitored ? days(2, 7, 56) : null, byIssuer);
        Estimate grid = value("fd", note, market);
        Estimate paths = value(PATHS, note, market);
        assertThat(paths.price()).isCloseTo(grid.price(), within(paths.error() + grid.error()));
        assertThat(paths.error()).isLessThan(2e-3);
        assertClose(paths.greeks(), grid.greeks(), 0.08, 1);
    }

    /** With the default paths, a program with so many checks is priced as a thinned one and a remainder. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoLevelsAddUpToTheGrid(boolean isKnockOut) {
        Market market = desk(2, !isKnockOut);
        ProgrammedClaim claim = isKnockOut
                ? SampleNotes.script(
                        A,
                        "on dates { knock out if spot < 85 } on last(dates) { pay min(spot / 100, 1.2) }",
                        Map.of("dates", new ScriptTerm.ScheduleTerm(days(1, 1, 400))))
                : SampleNotes.phoenix(A, 125, days(100, 100, 4), days(1, 1, 400), false);

        Estimate grid = value("fd", claim, market);
        Estimate paths = value("monte-carlo", claim, market);
        assertThat(paths.price()).isCloseTo(grid.price(), within(paths.error()));
        assertThat(paths.error()).isLessThan(2e-3);
        assertClose(paths.greeks(), grid.greeks(), 0.08, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aNoteIsPricedAsItsScriptIs(int assets) throws IOException {
        List<String> symbols = ABC.subList(0, assets);
        Schedule dates = days(30, 91, 4);
        Schedule monitoring = days(9, 21, 15);
        Map<String, ScriptTerm> terms = new HashMap<>(Map.of(
                "observationDates",
                new ScriptTerm.ScheduleTerm(dates),
                "monitoring",
                new ScriptTerm.ScheduleTerm(monitoring),
                "initial",
                new ScriptTerm.ListTerm(Collections.nCopies(assets, 104.0)),
                "callLevels",
                new ScriptTerm.ListTerm(Collections.nCopies(4, 1.0))));
        Map.of("notional", 1.0, "coupon", 0.02, "couponLevel", 0.75, "barrier", 0.65, "lag", 2.0)
                .forEach((name, number) -> terms.put(name, new ScriptTerm.NumberTerm(number)));
        Market market = desk(2, true);
        // Each gets paths of its own.
        Estimate note = value(PATHS, SampleNotes.phoenix(symbols, 104, dates, monitoring, false), market);
        Estimate script = value(
                assets == 1 ? "fd" : PATHS + ",seed=1",
                SampleNotes.script(
                        symbols, Files.readString(Path.of("../../examples/scripts/autocallable.pawl")), terms),
                market);
        assertThat(script.price()).isCloseTo(note.price(), within(note.error() + script.error()));
        assertThat(note.error() + script.error()).isLessThan(4e-3);
    }

    @Test
    void aNoteBeforeItsStrikeDateIsTheStruckNoteDiscounted() {
        Market market = Market.flat(START, "A", 37, 0.04, 0.01, 0.3);
        Claim note = SampleNotes.forwardPhoenix(20, days(111, 91, 6));
        Estimate grid = value("fd", note, market);
        Estimate struck = value(
                "fd",
                SampleNotes.phoenix(A, 100, days(111, 91, 6), null, false),
                Market.flat(day(20), "A", 100, 0.04, 0.01, 0.3));
        assertThat(grid.price()).isCloseTo(Math.exp(-0.04 * 20 / 365) * struck.price(), within(5e-6));
        assertClose(value(PATHS, note, market).greeks(), grid.greeks(), 0.08, 1);
        // Cash dividends make returns depend on the spot, and so does a price in the payoff.
        assertThat(Valuer.of("fd").value(note, desk(2, false))).isNotInstanceOf(Result.Priced.class);
        Map<String, ScriptTerm> terms = Map.of("dates", new ScriptTerm.ScheduleTerm(days(20, 91, 2)));
        String start = "var base = 0 on first(dates) { base = spot } on last(dates) ";
        assertThat(Valuer.of("fd").price(SampleNotes.script(A, start + "{ pay spot / base }", terms), market))
                .isCloseTo(Math.exp(-(0.04 * 20 + 0.01 * 91) / 365), within(1e-6));
        assertThat(Valuer.best().price(SampleNotes.script(A, start + "{ pay base }", terms), market))
                .isCloseTo(37 * Math.exp(-(0.01 * 20 + 0.04 * 91) / 365), within(1e-3));
    }

    /** A running minimum repeats one comparison on many dates, which is still one jump. */
    @Test
    void aJumpCountsOnceHoweverAScriptWritesIt() {
        Market market = desk(5, false);
        Map<String, ScriptTerm> terms = Map.of("dates", new ScriptTerm.ScheduleTerm(days(30, 30, 12)));
        Estimate grid =
                value("fd", SampleNotes.script(A, "on dates { knock out if spot < 85; pay 0.1 }", terms), market);
        Estimate paths = value(
                PATHS,
                SampleNotes.script(
                        A, "var low = 1000 on dates { low = min(low, spot); if low >= 85 { pay 0.1 } }", terms),
                market);
        assertThat(paths.price()).isCloseTo(grid.price(), within(paths.error()));
        assertClose(paths.greeks(), grid.greeks(), 0.08, 1);
    }

    @Test
    void aHoldersRightToEndIsABermudan() {
        Market market = Market.flat(START, "A", 100, 0.08, 0, 0.25);
        Claim script = SampleNotes.script(
                A,
                "on dates { holder may end paying 105 - spot }",
                Map.of("dates", new ScriptTerm.ScheduleTerm(days(90, 90, 4))));
        double expected = Valuer.of("quad")
                .price(
                        new Bermudan(
                                "A",
                                Right.PUT,
                                IntStream.rangeClosed(1, 4)
                                        .mapToObj(i -> new Dated(day(90 * i), 105))
                                        .toList()),
                        market);
        assertThat(Valuer.of("fd").price(script, market)).isCloseTo(expected, within(2e-4));
        assertThat(Valuer.of(PATHS).price(script, market)).isCloseTo(expected, within(0.04));
    }

    @Test
    void aBranchThatIsNotTakenMayDivideByZero() {
        Market market = Market.flat(START, "A", 100, 0, 0, 0.2);
        Estimate paths = value(
                PATHS,
                SampleNotes.script(
                        A,
                        "var base = 0 on dates { if base > 0 { pay log(spot / base) } base = spot }",
                        Map.of("dates", new ScriptTerm.ScheduleTerm(days(10, 365, 2)))),
                market);
        assertThat(paths.price()).isCloseTo(-0.02, within(1e-4));
        assertThat(paths.greeks().vega().get("A")).isCloseTo(-0.2, within(0.005));
    }

    /** Through ticks and new surfaces, from days before an observation to minutes before it. */
    @ParameterizedTest
    @CsvSource({"1,false,5e-5", "1,true,2e-4", "2,true,1e-3"})
    void streamedPricesStayCloseToFreshOnes(int assets, boolean isLocalVol, double tolerance) {
        SplittableRandom random = new SplittableRandom(assets);
        List<String> symbols = ABC.subList(0, assets);
        DeskQuotes quotes = new DeskQuotes(random, START, symbols, Quoted.FORWARD, false);
        if (isLocalVol) {
            quotes.useLocalVol();
        }
        Market anchor = quotes.market();
        Claim note = SampleNotes.phoenix(symbols, 100, days(2, 120, 2), null, false);
        PortfolioPricer pricer = new PortfolioPricer();
        pricer.put(new Position(1, note, Valuer.best(), 1, START));
        for (double time : new double[] {0.01, 0.02, 1.99}) {
            for (String symbol : symbols) {
                quotes.tick(day(time), symbol, 100 * Math.exp(0.004 * random.nextGaussian()));
                quotes.requote(symbol);
            }
            double streamed =
                    pricer.reprice(quotes.market(), anchor, () -> true).value();
            assertThat(pricer.pricedDirectly()).isZero();
            assertThat(streamed)
                    .as("day %s", time)
                    .isCloseTo(Valuer.best().price(note, quotes.market()), within(tolerance));
        }
    }

    /** A coarse valuation's delta carries its correction across a cell, so an error in it would become one in the price. */
    @Test
    void coarseGreeksFollowASteepShortSmile() {
        for (int seed = 0; seed < 6; seed++) {
            Market market = desk(seed, true);
            Claim note = SampleNotes.phoenix(A, 90 + 3 * seed, days(85, 91, 6), null, false);
            Estimate coarse = Valuer.best()
                    .choose(note, market)
                    .pricer()
                    .coarse(note, market)
                    .orElseThrow()
                    .apply(market);
            Estimate fine = value("fd:steps=300", note, market);
            assertThat(coarse.price()).isCloseTo(fine.price(), within(3e-4));
            assertClose(coarse.greeks(), fine.greeks(), 0.04, 1);
        }
    }

    /** A count makes many states, which are rolled back as two functions. */
    @Test
    void statesThatShareFunctionsAreWorthTheirDigitals() {
        Market market = Market.flat(START, "A", 100, 0.04, 0.01, 0.3);
        Claim script = SampleNotes.script(
                A,
                "var above = 0 on dates { if spot > 95 { above = above + 1 } } on last(dates) { pay above }",
                Map.of("dates", new ScriptTerm.ScheduleTerm(days(60, 60, 9))));
        double expected = IntStream.rangeClosed(1, 9)
                .mapToDouble(i -> Math.exp(-0.04 * 60 * (9 - i) / 365)
                        * Valuer.best().price(new Digital("A", Right.CALL, 95, day(60 * i), Binary.Pays.CASH), market))
                .sum();
        assertThat(Valuer.of("fd").price(script, market)).isCloseTo(expected, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource({"fd,0.005", PATHS + ",0.08"})
    void priceChangesAreThoseOfRepricing(String engine, double share) {
        Market market = desk(2, true);
        Claim note = SampleNotes.phoenix(A, 104, days(30, 91, 5), null, false);
        ToDoubleFunction<Market> changes =
                Valuer.of(engine).choose(note, market).pricer().priceChanges(note, market);
        Valuer fine = Valuer.of("fd:steps=200");
        for (QuoteKey key : List.of(
                QuoteKey.of(QuoteKey.Kind.VOL, "A"),
                QuoteKey.of(QuoteKey.Kind.YIELD, "A"),
                QuoteKey.of(QuoteKey.Kind.DIVIDEND, "A"),
                QuoteKey.of(QuoteKey.Kind.RATE))) {
            Market moved = market.shifted(key, 1e-3);
            assertNear(
                    key.toString(),
                    changes.applyAsDouble(moved),
                    fine.price(note, moved) - fine.price(note, market),
                    share,
                    0);
        }
    }

    private static Market desk(long seed, boolean isLocalVol) {
        DeskQuotes quotes = new DeskQuotes(new SplittableRandom(seed), START, ABC, Quoted.FORWARD, false);
        if (isLocalVol) {
            quotes.useLocalVol();
        }
        return quotes.market();
    }

    private static Estimate value(String engine, Claim claim, Market market) {
        Result result = Valuer.of(engine).value(claim, market);
        assertThat(result).isInstanceOf(Result.Priced.class);
        return ((Result.Priced) result).estimate();
    }

    /** Within a share of each Greek plus that share of a typical size for it. Gamma and theta get three times as much. */
    private static void assertClose(Greeks found, Greeks expected, double share, double size) {
        expected.delta().forEach((symbol, delta) -> {
            assertNear("delta", found.delta().get(symbol), delta, share, size * 1e-3);
            assertNear("gamma", found.gamma().get(symbol), expected.gamma().get(symbol), 3 * share, size * 5e-5);
            assertNear("vega", found.vega().get(symbol), expected.vega().get(symbol), share, size * 0.1);
        });
        expected.correlation()
                .forEach((pair, slope) -> assertNear(pair, found.correlation().get(pair), slope, share, size * 0.01));
        assertNear("theta", found.theta(), expected.theta(), 3 * share, size * 0.05);
        assertNear("rho", found.rho(), expected.rho(), share, size * 0.2);
    }

    private static void assertNear(String name, double found, double expected, double share, double typical) {
        assertThat(found).as(name).isCloseTo(expected, within(share * (Math.abs(expected) + typical)));
    }
}
