package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Splits, special dividends and changes of name, in time, late and repeated. */
class CorporateActionTest {
    private static final String PUT = "kind:vanilla,right:put,strike:110,expiry:12-18,exercise:american";

    /** Each acts on 3 June, with what it does to a price. */
    private record Action(String event, String symbol, DoubleUnaryOperator price) {}

    private static final List<Action> ACTIONS = List.of(
            new Action("type:split,time:06-03,symbol:A,ratio:4", "A", price -> price / 4),
            new Action("type:split,time:06-03T08:00:00Z,symbol:A,ratio:0.05", "A", price -> price * 20),
            new Action("type:special-dividend,time:06-03,symbol:A,amount:24", "A", price -> price - 24),
            new Action("type:special-dividend,time:06-03,symbol:A,amount:24,method:ratio", "A", price -> price * 0.75),
            new Action("type:rename,time:06-03,symbol:A,to:N", "N", price -> price));

    static Stream<String> products() {
        return Stream.concat(
                Stream.of(
                                "kind:stock",
                                "kind:forward,strike:95,expiry:06-05",
                                PUT,
                                "kind:vanilla,right:call,strike:95,expiry:06-10,exercise:bermudan,exerciseDates:[06-04,06-10],strikes:[94,95]",
                                "kind:binary,right:call,strike:95,expiry:06-05,pays:asset",
                                "kind:supershare,lower:95,upper:120,expiry:06-10",
                                "kind:power,right:call,strike:95,expiry:06-05",
                                "kind:touch,direction:up,barrier:110,expiry:06-10,pays:at-hit",
                                "kind:touch,direction:down,barrier:90,expiry:06-10,pays:no-touch",
                                "kind:barrier,right:call,strike:95,expiry:06-10,direction:down,knock:out,barrier:90,rebate:1",
                                "kind:barrier,right:put,strike:115,expiry:06-10,direction:up,knock:in,barrier:112,monitoring:[06-02,06-04,06-10]",
                                "kind:capped,right:call,strike:95,cap:115,expiry:06-10",
                                "kind:asian,right:call,strike:95,fixingDates:[06-02,06-04T15:00:00Z,06-10]",
                                "kind:lookback,right:call,expiry:06-10",
                                "kind:lookback,right:put,expiry:06-05",
                                "kind:shout,right:call,strike:95,expiry:06-10",
                                "kind:compound,right:call,strike:2,expiry:06-02,option:{right:call,strike:90,expiry:06-10}",
                                "kind:chooser,choiceDate:06-04,call:{strike:100,expiry:06-10},put:{strike:100,expiry:06-10}",
                                "kind:instalment,right:call,strike:95,expiry:06-10,payments:[{date:06-04,amount:1}]",
                                "kind:forward-start,right:call,start:06-02,expiry:06-10,moneyness:1.05",
                                "kind:cliquet,style:additive,resetDates:[06-01,06-02,06-04,06-10],floor:1,cap:1.02",
                                "kind:variance-swap,strike:0.2,vegaNotional:10,fixingDates:[06-01,06-02,06-04,06-10]")
                        .map(terms -> "underlying:A," + terms),
                Stream.of(
                        "kind:basket,underlyings:[A,B],weights:[1,2],right:call,strike:190,expiry:06-10",
                        "kind:rainbow,underlyings:[A,B],weights:[1,2],payoff:call-on-max,strike:100,expiry:06-05",
                        "kind:strategy,legs:[{product:{kind:stock,underlying:A}},{quantity:-2,product:{kind:binary,underlying:A,right:call,strike:90,expiry:06-02,pays:asset}},{product:{kind:stock,underlying:B}}]"));
    }

    @ParameterizedTest
    @MethodSource("products")
    void lateOrRepeatedItGivesWhatItWouldHaveInTime(String product) {
        for (Action action : ACTIONS) {
            Valuation inTime = finish(after(seasoned(product).send(action.event), action), action)
                    .trade();
            Valuation late = finish(
                            after(seasoned(product), action).send(action.event).send(action.event), action)
                    .trade();
            assertThat(late.status())
                    .as(action.event)
                    .isEqualTo(inTime.status())
                    .isNotEqualTo(Status.PENDING);
            assertThat(late.quantity()).as(action.event).isEqualTo(inTime.quantity());
            assertThat(late.paid()).as(action.event).isCloseTo(inTime.paid(), within(1e-9));
            assertThat(late.price()).as(action.event).isCloseTo(inTime.price(), within(1e-7));
        }
    }

    @ParameterizedTest
    @MethodSource("products")
    void inTimeItCorrectsNothingAndASplitOrANewNameLeavesTheValue(String product) {
        for (Action action : ACTIONS) {
            Script script =
                    seasoned(product).clock(action.event.contains("T08") ? "06-03T08:00:00Z" : "06-03T00:00:00Z");
            Valuation before = script.trade();
            Valuation after = script.send(action.event).trade();
            assertThat(script.types()).as(action.event).noneMatch(type -> type.startsWith("CORRECTION"));
            if (!action.event.contains("special")) {
                assertThat(after.value()).as(action.event).isCloseTo(before.value(), within(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"subtract", "ratio"})
    void aShareIsPaidItsSpecialDividend(String method) {
        Valuation share = Script.market()
                .book("kind:stock")
                .send("type:special-dividend,time:06-03,symbol:A,amount:24,method:" + method)
                .trade();
        assertThat(share.quantity()).isEqualTo(1);
        assertThat(share.paid()).isEqualTo(24);
        assertThat(share.price()).isCloseTo(76, within(1e-12));
    }

    @Test
    void subtractingLeavesReturnsAloneAndLowersABasketsStrikeByItsWeight() {
        String dividend = "type:special-dividend,time:06-03,symbol:A,amount:24";
        // 72 is 96 less 24, so the second return is nothing.
        seasoned("underlying:A,kind:cliquet,style:multiplicative,resetDates:[06-01,06-02,06-04],floor:1")
                .send(dividend)
                .tick("06-04", 72)
                .clock("06-04")
                .assertSettled(0.04);
        seasoned("kind:basket,underlyings:[A,B],weights:[2,1],right:call,strike:240,expiry:06-04")
                .send(dividend)
                .tick("06-04", 73)
                .clock("06-04")
                .assertSettled(2 * 73 + 50 - (240 - 2 * 24));
    }

    @Test
    void aSpecialDividendOfTheWholePriceIsRefused() {
        assertThat(Script.market().send("type:special-dividend,time:06-03,symbol:A,amount:100").rejections)
                .singleElement()
                .asString()
                .contains("amount: must be below the last price");
    }

    @Test
    void anExerciseThatWasRefusedForWantOfASplitTakesEffectWhenTheSplitComes() {
        Script script = Script.market()
                .book("kind:vanilla,right:call,strike:90,expiry:12-18,exercise:american")
                .tick("06-03", 25)
                .act("exercise", "06-03");
        assertThat(script.rejections).hasSize(1);
        script.tick("06-04", 26).send("type:split,time:06-03,symbol:A,ratio:4").assertSettled(2.5);
    }

    @Test
    void aLateSplitGoesBeforeASpecialDividendThatWasReportedFirst() {
        Script script = Script.market()
                .book("kind:forward,strike:90,expiry:06-10")
                .tick("06-02", 50)
                .send("type:special-dividend,time:06-04,symbol:A,amount:5")
                .send("type:split,time:06-02,symbol:A,ratio:2")
                .tick("06-10", 46)
                .clock("06-10");
        script.assertSettled(46 - (90 / 2.0 - 5));
        assertThat(script.trade().quantity()).isEqualTo(2);
    }

    @Test
    void theOldSymbolFollowsTheNewUntilItIsListedAgain() {
        Script script = Script.market()
                .send("type:rename,time:06-02,symbol:A,to:N")
                .book("kind:stock")
                .tick("06-03", 101);
        assertThat(script.trade().quotes().get("N").spot()).isEqualTo(101);
        assertThat(script.send("type:underlying,time:06-04,symbol:A")
                        .tick("06-04", 55)
                        .trade()
                        .price())
                .isEqualTo(101);
    }

    @Test
    void twoCorrelatedSymbolsCannotBecomeOne() {
        assertThat(seasoned("underlying:A,kind:stock").send("type:rename,time:06-03,symbol:A,to:B").rejections)
                .singleElement()
                .asString()
                .contains("another underlying");
    }

    private static Script seasoned(String product) {
        return Script.market()
                .send("type:volatility,time:06-01,symbol:B,vol:0.3")
                .send("type:tick,time:06-01,symbol:B,price:50")
                .send("type:correlation,time:06-01,symbols:[A,B],value:0.4")
                .send("type:dividends,time:06-01,symbol:A,cash:[{date:06-02,amount:1},{date:06-09,amount:1.5}]")
                .send("type:book,time:06-01,tradeId:T,quantity:10,product:{" + product + "}")
                .tick("06-02", 96);
    }

    private static Script after(Script script, Action action) {
        for (String tick :
                List.of("06-03T14:00:00Z,97", "06-04T14:00:00Z,111", "06-04T16:00:00Z,109", "06-05T14:00:00Z,105")) {
            String[] parts = tick.split(",", -1);
            script.send("type:tick,symbol:" + action.symbol + ",time:" + parts[0] + ",price:"
                    + action.price.applyAsDouble(Double.parseDouble(parts[1])));
        }
        return script.send("type:tick,time:06-05T15:00:00Z,symbol:B,price:51")
                .send("type:amend,time:06-05T16:00:00Z,tradeId:T,quantity:30")
                .clock("06-05");
    }

    private static Script finish(Script script, Action action) {
        return script.send("type:tick,symbol:" + action.symbol + ",time:06-08,price:" + action.price.applyAsDouble(104))
                .clock("06-08");
    }
}
