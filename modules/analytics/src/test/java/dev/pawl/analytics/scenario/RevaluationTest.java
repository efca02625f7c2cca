package dev.pawl.analytics.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Valuation;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RevaluationTest {
    private static final String CALL = "'kind':'vanilla','right':'call','strike':100,'expiry':'2027-06-01'";
    private static final String DOWN_90 = "'direction':'down','barrier':90,'expiry':'2027-06-01'";
    private static final String BARRIER = "'kind':'barrier','right':'call','strike':95,'rebate':2," + DOWN_90;
    private static final Scope DESK = new Scope("USD", "desk");

    private static Impact impact(EventLog story, String shock) {
        return story.trades().under(List.of(Shock.parse(shock))).get(DESK).get(0);
    }

    @Test
    void theLadderIsBlackScholesAtEveryRung() {
        Ladder ladder = Ladder.parse("10%,-0.2,0", "0,+5%");
        Ladder.Grid grid = ladder.run(
                        new EventLog().open().book("T", "desk", -3, CALL).trades(), null)
                .get(0);

        for (int row = 0; row < 2; row++) {
            for (int column = 0; column < 3; column++) {
                double shocked = EventLog.call(100 * (1 + ladder.spots().get(column)), 100, 1, 0.05, 0.2 + 0.05 * row);
                assertThat(grid.rows().get(row).get(column).pnl())
                        .isCloseTo(-3 * (shocked - EventLog.call(100, 100, 1, 0.05, 0.2)), within(1e-8));
            }
        }
        assertThat(grid.rows().get(0).get(2).pnl()).isZero();
    }

    @Test
    void aNamedShockMovesRatesAndGivesASymbolItsOwnSize() {
        EventLog story = new EventLog()
                .open()
                .list("BOLT", 50)
                .book("T", "desk", 1, CALL)
                .book("S", "desk", 10, "'kind':'stock','underlying':'BOLT'");

        assertThat(impact(story, "crash:spot=-10%,ACME.spot=-30%,vol=+15%,rate=-1%")
                        .pnl())
                .isCloseTo(
                        EventLog.call(70, 100, 1, 0.04, 0.35) - EventLog.call(100, 100, 1, 0.05, 0.2) - 50,
                        within(1e-8));
    }

    /** The lifecycle rules, given a real tick, are a second way to the same figure. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                BARRIER + ",'knock':'out'",
                BARRIER + ",'knock':'in'",
                "'kind':'touch','pays':'at-hit'," + DOWN_90,
                "'kind':'touch','pays':'at-expiry'," + DOWN_90,
                "'kind':'touch','pays':'no-touch'," + DOWN_90,
                "'kind':'capped','right':'put','strike':100,'cap':90,'expiry':'2027-06-01'",
                "'kind':'barrier','right':'call','strike':95,'knock':'out','monitoring':{'from':'2026-07-01','to':'2027-06-01','every':'1m'},"
                        + "'direction':'down','barrier':70,'expiry':'2027-06-01'",
                "'kind':'lookback','right':'call','expiry':'2027-06-01'",
                "'kind':'lookback','right':'put','strike':100,'expiry':'2027-06-01'"
            })
    void aShockDoesWhatATickWould(String product) {
        for (int fall : new int[] {5, 10, 25}) {
            EventLog story = new EventLog().open().book("T", "desk", 7, product);
            List<Valuation> before = story.shard.valuations();
            Impact impact = impact(story, "spot=-" + fall + "%");
            assertThat(story.shard.valuations()).isEqualTo(before);

            Valuation after = story.tick("ACME", EventLog.NOW, 100 - fall)
                    .shard
                    .valuations()
                    .get(0);

            assertThat(impact.pnl())
                    .isCloseTo(after.value() + 7 * after.paid() - before.get(0).value(), within(1e-7));
            assertThat(impact.knocked())
                    .isEqualTo(new StateValue.Flag(true).equals(after.state().get("knocked")) ? 1 : 0);
            assertThat(impact.leftOut()).isZero();
        }
    }

    @Test
    void aKnockInOneScenarioLeavesTheNextAlone() {
        EventLog story = new EventLog().open().book("T", "desk", 1, BARRIER + ",'knock':'out'");

        List<Impact> both = story.trades()
                .under(List.of(Shock.parse("spot=-20%"), Shock.parse("spot=5%")))
                .get(DESK);

        assertThat(both.get(0).knocked()).isEqualTo(1);
        assertThat(both.get(1)).isEqualTo(impact(story, "spot=5%"));
        assertThat(both.get(1).pnl()).isPositive();
    }

    @Test
    void currenciesStayApartAndPendingTradesAreCounted() {
        EventLog story = new EventLog()
                .open()
                .send("'type':'underlying','time':'2026-06-01','symbol':'EURO','currency':'EUR'")
                .send("'type':'rates','time':'2026-06-01','currency':'EUR','rate':0.02")
                .list("EURO", 40)
                .book("A", "desk", 1, "'kind':'stock'")
                .book("B", "hedge", 2, "'kind':'stock'")
                .book("C", "desk", 1, "'kind':'stock','underlying':'EURO'")
                .book("D", "desk", 1, "'kind':'stock','underlying':'UNQUOTED'");

        assertThat(story.trades().under(List.of(Shock.parse("spot=25%"))))
                .containsExactly(
                        Map.entry(new Scope("EUR", "desk"), List.of(new Impact(10, 0, 0))),
                        Map.entry(DESK, List.of(new Impact(25, 0, 1))),
                        Map.entry(new Scope("USD", "hedge"), List.of(new Impact(50, 0, 0))),
                        Map.entry(new Scope("USD", null), List.of(new Impact(75, 0, 1))));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spot=-20 | write -20%",
                "spot=-100% | above -100%",
                "spot=NaN | must be a size",
                "x:spots=1% | is not a move",
                "crash | is not a move",
                "vol=1%,vol=2% | given twice",
                "ACNE.spot=1% | no live trade depends on ACNE"
            })
    void aBadShockIsRefusedWithTheReason(String shock, String reason) {
        assertThatThrownBy(() -> impact(new EventLog().open().book("T", "desk", 1, CALL), shock))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void dividendsSkewAndTimeMoveACallAsTheFormulaSays() {
        EventLog story = new EventLog()
                .open()
                .send("'type':'dividends','time':'2026-06-01','symbol':'ACME','yield':0.04")
                .book("T", "desk", 1, CALL.replace("100", "90"));
        double now = EventLog.call(100 * Math.exp(-0.04), 90, 1, 0.05, 0.2);
        assertThat(impact(story, "dividend=-50%").pnl())
                .isCloseTo(EventLog.call(100 * Math.exp(-0.02), 90, 1, 0.05, 0.2) - now, within(1e-8));
        assertThat(impact(story, "skew=+2%").pnl())
                .isCloseTo(EventLog.call(100 * Math.exp(-0.04), 90, 1, 0.05, 0.22) - now, within(1e-8));
        assertThat(impact(story, "days=73").pnl())
                .isCloseTo(EventLog.call(100 * Math.exp(-0.032), 90, 0.8, 0.05, 0.2) - now, within(1e-8));
    }

    @Test
    void aTradeThatExpiresWhileTimePassesCountsWithItsCash() {
        EventLog story = new EventLog()
                .open()
                .book("T", "desk", 2, "'kind':'vanilla','right':'call','strike':90,'expiry':'2026-06-11'");
        assertThat(impact(story, "days=14").pnl())
                .isCloseTo(2 * (10 - EventLog.call(100, 90, 10 / 365.0, 0.05, 0.2)), within(1e-8));
    }

    @Test
    void correlationMovesAnExchangeOptionAndFxItsValueInTheBaseCurrency() {
        EventLog story = new EventLog()
                .open()
                .list("BOLT", 100)
                .send("'type':'correlation','time':'2026-06-01','symbols':['ACME','BOLT'],'value':0.5")
                .send("'type':'underlying','time':'2026-06-01','symbol':'EURUSD','currency':'USD','foreign':'EUR'")
                .tick("EURUSD", "2026-06-01", 1.25)
                .book(
                        "X",
                        "desk",
                        1,
                        "'kind':'rainbow','underlyings':['ACME','BOLT'],'payoff':'exchange','expiry':'2027-06-01'");
        double now = EventLog.call(100, 100, 1, 0, 0.2);
        assertThat(impact(story, "correlation=+25%").pnl())
                .isCloseTo(EventLog.call(100, 100, 1, 0, 0.2 * Math.sqrt(0.5)) - now, within(1e-7));
        assertThat(story.trades()
                        .convertedTo("EUR")
                        .under(List.of(Shock.parse("USD.fx=-10%")))
                        .get(new Scope("EUR", "desk"))
                        .get(0)
                        .pnl())
                .isCloseTo(-0.1 * now / 1.25, within(1e-7));
        assertThatThrownBy(() -> impact(story, "fx=-10%")).hasMessageContaining("needs one");
    }

    /** The large book's prices come from tables, and the small one's straight from the engine. */
    @Test
    void aLargeBookOnSeveralThreadsAgreesWithASmallOne() {
        List<String> products = List.of(
                "'kind':'vanilla','right':'put','strike':104,'expiry':'2026-12-01','exercise':'american'",
                "'kind':'asian','right':'call','strike':95,'fixingDates':{'from':'2026-06-02','to':'2026-07-01','every':'1d'}");
        EventLog small = new EventLog().open();
        EventLog large = new EventLog().open().list("BOLT", 50);
        for (EventLog log : List.of(small, large)) {
            products.forEach(product ->
                    log.book("T" + products.indexOf(product), "book" + products.indexOf(product), 1, product));
        }
        IntStream.range(0, 5_000).forEach(i -> large.book("S" + i, "shares", 1, "'kind':'stock','underlying':'BOLT'"));
        List<Shock> shocks = IntStream.range(-40, 20)
                .mapToObj(i -> Shock.of("move", i / 201.0, 0))
                .toList();
        SortedMap<Scope, List<Impact>> tabulated = large.trades().onThreads(3).under(shocks);
        small.trades().under(shocks).forEach((scope, impacts) -> {
            if (scope.book() != null) {
                assertThat(tabulated.get(scope).stream()
                                .mapToDouble(Impact::pnl)
                                .toArray())
                        .containsExactly(
                                impacts.stream().mapToDouble(Impact::pnl).toArray(), within(1e-4));
            }
        });
    }
}
