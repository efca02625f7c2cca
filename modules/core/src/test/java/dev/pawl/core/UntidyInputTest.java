package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.result.StateValue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Events that come late, out of order or twice, and terms at the edge of their range. */
class UntidyInputTest {
    private static final String TOUCH = "kind:touch,direction:up,barrier:120,expiry:06-30,pays:at-hit";
    private static final String SPLIT = "type:split,time:06-03T08:00:00Z,symbol:A,ratio:2";

    @Test
    void aPriceThatDividendsHaveWipedOutIsNoFixing() {
        Script script = Script.market()
                .send("type:dividends,time:06-01,symbol:A,cash:[{date:06-02,amount:150}]")
                .book("kind:variance-swap,strike:0.2,vegaNotional:1,fixingDates:[06-01,06-02]")
                .clock("06-03");
        assertThat(script.trade().reason()).contains("A on 2026-06-02");
    }

    @Test
    void aSplitThatTakesTermsOutOfRangeLeavesThatTradePending() {
        Script script = Script.market()
                .book("kind:supershare,lower:90,upper:1000000000000000,expiry:06-30")
                .send(SPLIT.replace("ratio:2", "ratio:0.5"))
                .clock("06-04");
        assertThat(script.trade().reason()).contains("split of A");
        assertThat(script.rejections).isEmpty();
    }

    @Test
    void anExtremeFallsBackToTheRecordBeforeOneThatDoesNotCount() {
        Script.market()
                .book("kind:lookback,right:call,strike:100,expiry:06-30,exercise:american")
                .tick("06-02T10:00:00Z", 130)
                .tick("06-02T11:00:00Z", 110)
                .tick("06-02T13:00:00Z", 131)
                .act("exercise", "06-02T12:00:00Z")
                .assertSettled(30);
        Script.market()
                .book("kind:lookback,right:call,expiry:06-04,barrier:50")
                .tick("06-02T10:00:00Z", 85)
                .tick("06-02T11:00:00Z", 9)
                .tick("06-02T12:00:00Z", 100)
                .act("reinstate", "06-02")
                .tick("06-04", 105)
                .clock("06-04")
                .assertSettled(20);
    }

    @Test
    void aBookingThatATickOvertookStillStartsFromTheTickBeforeIt() {
        Script.market()
                .tick("06-02T13:59:00Z", 125)
                .tick("06-02T14:01:00Z", 110)
                .send("type:book,time:06-02T14:00:00Z,tradeId:T,product:{underlying:A," + TOUCH + "}")
                .assertSettled(1);
    }

    @Test
    void anAmendedBarrierIsCheckedAgainstTheTickBeforeBookingHoweverLongAgo() {
        Script script = Script.market()
                .tick("06-02T09:00:00Z", 130)
                .tick("06-02T10:00:00Z", 115)
                .send("type:book,time:06-02T10:30:00Z,tradeId:T,product:{underlying:A," + TOUCH + "}");
        IntStream.range(10, 40).forEach(minute -> script.tick("06-02T11:" + minute + ":00Z", 100));
        script.act("amend", "06-02,product:{underlying:A," + TOUCH.replace("120", "110") + "}")
                .assertSettled(1);
    }

    @Test
    void anAmendmentDoesNotReviveAReinstatedStretch() {
        Script.market()
                .book(TOUCH)
                .tick("06-02T10:00:00Z", 999)
                .tick("06-02T10:00:01Z", 998)
                .tick("06-02T10:00:02Z", 100)
                .act("reinstate", "06-02")
                .act("amend", "06-03,product:{underlying:A," + TOUCH.replace("06-30", "07-30") + "}")
                .assertRunning();
    }

    @Test
    void reinstatingKeepsTrueHitsEvenIfThePriceNeverCameBack() {
        Script script = Script.market()
                .book(TOUCH)
                .tick("06-02", 999)
                .tick("06-03", 121)
                .tick("06-04", 110)
                .act("reinstate", "06-04");
        assertThat(script.trade().state()).containsEntry("knockLevel", new StateValue.Decimal(121));
    }

    @Test
    void aFinalFixingBeyondTheCapPaysTheCap() {
        Script.market()
                .book("kind:capped,right:call,strike:100,cap:120,expiry:06-02")
                .tick("06-02", 119)
                .fixing("06-02", "06-02", 125)
                .clock("06-02")
                .assertSettled(20);
    }

    @Test
    void aNewCloseOrHolidayListLeavesThePastAlone() {
        Script.market()
                .book("kind:forward,strike:100,expiry:06-02")
                .tick("06-02T17:00:00Z", 90)
                .tick("06-02", 110)
                .send("type:underlying,time:06-04,symbol:A,zone:Asia/Tokyo,close:15:00")
                .assertSettled(10);
        Script.market()
                .send("type:underlying,time:06-01,symbol:A,holidays:[06-03]")
                .book("kind:asian,right:forward,strike:0,fixingDates:{from:06-02,to:06-04,every:1d}")
                .tick("06-02", 10)
                .tick("06-04", 20)
                .send("type:underlying,time:06-08,symbol:A,holidays:[12-25]")
                .assertSettled(15);
    }

    @Test
    void aFixingSentAgainKeepsItsShares() {
        Script.market()
                .book("kind:forward,strike:0,expiry:06-02")
                .tick("06-02", 100)
                .fixing("06-02", "06-02", 100)
                .send("type:split,time:06-02T21:00:00Z,symbol:A,ratio:2")
                .fixing("06-03", "06-02", 100)
                .assertSettled(50);
    }

    @Test
    void aLateSplitLeavesALaterForecastAlone() {
        Script.market()
                .book("kind:stock")
                .send("type:dividends,time:06-03T09:00:00Z,symbol:A,cash:[{date:06-05,amount:1}]")
                .send(SPLIT)
                .clock("06-05")
                .act("cancel", "06-06")
                .assertPaid(1);
    }

    @Test
    void anAmendmentThatASplitOvertookIsRestated() {
        assertThat(Script.market()
                        .book("kind:stock")
                        .send(SPLIT)
                        .act("amend", "06-02,quantity:15")
                        .trade()
                        .quantity())
                .isEqualTo(30);
    }

    @Test
    void aTradeBookedBeforeItsUnderlyingIsDescribedStillUsesItsClose() {
        new Script()
                .book("kind:vanilla,right:put,strike:100,expiry:06-10,exercise:bermudan,exerciseDates:[06-03,06-10]")
                .send("type:underlying,time:06-02,symbol:A,zone:Asia/Tokyo,close:15:00")
                .tick("06-03", 90)
                .act("exercise", "06-03")
                .clock("06-04")
                .assertSettled(10);
    }

    @Test
    void aBermudanIsExercisedAtTheSpotAgreed() {
        Script.market()
                .book("kind:vanilla,right:put,strike:100,expiry:06-10,exercise:bermudan,exerciseDates:[06-03,06-10]")
                .act("exercise", "06-02,spot:88")
                .tick("06-03", 90)
                .clock("06-03")
                .assertSettled(12);
    }

    @Test
    void aCancelFromBeforeAnExerciseWithdrawsIt() {
        Script.market()
                .book("kind:vanilla,right:put,strike:100,expiry:06-10,exercise:american")
                .tick("06-03", 90)
                .act("exercise", "06-03")
                .act("cancel", "06-02")
                .assertPaid(0);
    }

    @Test
    void aNoticeFromLongAgoAmongForgottenTicksMustGiveItsSpot() {
        Script script = Script.market().book("kind:vanilla,right:put,strike:100,expiry:06-10,exercise:american");
        IntStream.range(10, 40).forEach(minute -> script.tick("06-02T11:" + minute + ":00Z", 90));
        assertThat(script.act("exercise", "06-02T11:12:30Z").rejections)
                .singleElement()
                .asString()
                .contains("give the spot");
    }

    @Test
    void generatedDatesDoNotRollPastExpiry() {
        Script script = Script.market()
                .book("kind:asian,right:forward,strike:0,fixingDates:{from:06-06,to:06-13,every:1w},expiry:06-13");
        script.tick("06-08", 10).tick("06-12", 20).clock("06-13").assertSettled(15);
    }
}
