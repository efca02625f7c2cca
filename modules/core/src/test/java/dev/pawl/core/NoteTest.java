package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.result.StateValue;
import dev.pawl.pricing.claim.ProgrammedClaim;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lives of notes, accumulators and double barriers. With no vol they need no pricing. */
class NoteTest {
    private static final String NOTE =
            "underlyings:[A],kind:autocallable,notional:1000,observationDates:[06-02,06-04,06-08,06-10],coupon:0.02,couponLevel:0.7,memory:true,barrier:0.6,";

    @Test
    void aLateFixingUndoesACallAndCorrectsItsCoupon() {
        Script script = note("initial:[100],callLevel:1").tick("06-02", 101).clock("06-03");
        script.assertSettled(1020);
        script.fixing("06-03", "06-02", 69);
        script.assertPaid(0);
        assertThat(script.types()).contains("CORRECTION EXERCISE", "CORRECTION CASH_FLOW");
        assertThat(script.trade().state())
                .containsEntry("couponsOwed", new StateValue.Decimal(20))
                .containsEntry("knocked", new StateValue.Flag(false))
                .containsEntry("nextObservation", new StateValue.Text("2026-06-04T21:00:00Z"));
        script.tick("06-04", 100).clock("06-05").assertSettled(1040);
    }

    @Test
    void aLevelThatIsMetInDecimalsIsMetEvenAfterASplit() {
        Script script =
                note("initial:[100.3],callLevel:1").tick("06-02", 70.21).send("type:split,time:06-03,symbol:A,ratio:3");
        script.assertPaid(20);
        script.tick("06-04", 20)
                .tick("06-08", 20)
                .tick("06-10", 20.06)
                .clock("06-11")
                .assertSettled(1020);
        assertThat(script.trade().quantity()).isEqualTo(1);
    }

    @Test
    void cashFollowsItsObservationByTheLag() {
        Script script = note("strikeDate:06-01,callLevels:[1.1,1,1,1],paymentLag:2")
                .tick("06-02", 100)
                .tick("06-04", 100)
                .clock("06-05");
        script.assertPaid(20);
        assertThat(script.trade().price()).isCloseTo(1020 * Math.exp(-0.05 * 3 / 365), within(1e-9));
        script.clock("06-08").assertSettled(1040);
    }

    @Test
    void theIssuerCallsOnlyByNoticeAndOnlyWhereItMay() {
        Script script = note("initial:[100],issuerCall:06-04").act("call", "06-02T10:00:00Z");
        assertThat(script.rejections).singleElement().asString().contains("gives its issuer no right to call");
        script.tick("06-02", 120).tick("06-04", 120).act("call", "06-05");
        assertThat(script.trade().state()).containsEntry("notice", new StateValue.Text("call"));
        script.send("type:volatility,time:06-05,symbol:A,vol:0.01");
        assertThat(script.trade().price()).isCloseTo(1020 * Math.exp(-0.05 * 3 / 365), within(1e-6));
        script.tick("06-08", 50).clock("06-09").assertSettled(1040);
    }

    @Test
    void aDailyKnockCanBeReinstatedOrAmendedAway() {
        String terms = "initial:[100],monitoring:{from:06-02,to:06-10,every:1d}";
        Supplier<Script> knocked = () -> note(terms)
                .tick("06-02", 90)
                .tick("06-03", 59)
                .tick("06-04", 90)
                .tick("06-08", 90)
                .tick("06-10", 80)
                .clock("06-11");
        knocked.get().assertSettled(880);
        knocked.get().act("reinstate", "06-12").assertSettled(1080);
        knocked.get()
                .send("type:amend,time:06-12,tradeId:T,product:{" + NOTE.replace("0.6", "0.5") + terms + "}")
                .assertSettled(1080);
    }

    @Test
    void aKnockedNoteIsPricedWithoutItsMonitoringDates() {
        Script script = note("initial:[100],monitoring:{from:06-02,to:06-10,every:1d}")
                .tick("06-02", 90)
                .clock("06-02");
        assertThat(((ProgrammedClaim) script.claim()).dateCount()).isEqualTo(6);
        script.tick("06-03", 59).clock("06-03");
        assertThat(((ProgrammedClaim) script.claim()).dateCount()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({"worst,50", "best,100", "average,70"})
    void eachUnderlyingIsObservedAtItsOwnClose(String performance, double paid) {
        Script script = start().send("type:underlying,time:06-01,symbol:B,zone:Asia/Tokyo,close:15:00")
                .send(
                        "type:book,time:06-01,tradeId:T,product:{kind:autocallable,underlyings:[A,B],initial:[100,10],notional:100,observationDates:[06-03],barrier:0.8,performance:"
                                + performance + "}")
                .send("type:tick,time:06-03T05:00:00Z,symbol:B,price:5")
                .send("type:tick,time:06-03T09:00:00Z,symbol:B,price:20");
        assertThat(((ProgrammedClaim) script.claim()).program().steps().get(0).statements())
                .contains(new Statement.Fixed(1, 5));
        script.tick("06-03", 90).clock("06-04").assertSettled(paid);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-4 | kind:accumulator,right:call,strike:100,barrier:115,fixingDates:[06-02,06-03,06-04,06-05]",
                "-5 | kind:accumulator,right:put,strike:105,barrier:93,gearing:1,fixingDates:[06-02,06-03,06-04,06-05]",
                "3 | kind:double-barrier,right:call,strike:90,expiry:06-05,lower:93,upper:130,knock:out,rebate:3",
                "15 | kind:double-barrier,right:call,strike:90,expiry:06-05,lower:90,upper:116,knock:out,rebate:3",
                "15 | kind:double-barrier,right:call,strike:90,expiry:06-05,lower:90,upper:115,knock:in",
                "2 | kind:double-barrier,right:call,strike:90,expiry:06-05,lower:90,upper:115,knock:in,rebate:2,monitoring:[06-02,06-03]",
                "3 | kind:double-barrier,right:call,strike:90,expiry:06-05,lower:90,upper:115,knock:out,rebate:3,monitoring:[06-02,06-04]",
                "7 | kind:double-touch,expiry:06-05,lower:95,upper:130,pays:at-expiry,amount:7",
                "0 | kind:double-touch,expiry:06-05,lower:50,upper:110,pays:no-touch",
                "1 | kind:double-touch,expiry:06-05,lower:50,upper:116,pays:no-touch"
            })
    void paysWhatItsTermsSay(double paid, String product) {
        start().book(product)
                .tick("06-02", 110)
                .tick("06-03", 93)
                .tick("06-04", 115)
                .tick("06-05", 105)
                .clock("06-06")
                .assertSettled(paid);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "initial: is required | callLevel:1", "callLevel: must be a fraction | initial:[100],callLevel:100",
                        "callLevels: must have one entry for each of the 4 | initial:[100],callLevels:[1]",
                "strikeDate: must be before | strikeDate:06-02",
                        "monitoring: must not run past | initial:[100],monitoring:[06-11]",
                        "paymentLag: must be a whole | initial:[100],paymentLag:1.5"
            })
    void badTermsAreRefused(String message, String terms) {
        try {
            assertThat(note(terms).rejections).singleElement().asString().contains(message);
        } catch (InvalidInputException e) {
            assertThat(e).hasMessageContaining(message);
        }
    }

    private static Script note(String terms) {
        return start().send("type:book,time:06-01,tradeId:T,product:{" + NOTE + terms + "}");
    }

    private static Script start() {
        return new Script().send("type:rates,time:06-01,rate:0.05").tick("06-01", 100);
    }
}
