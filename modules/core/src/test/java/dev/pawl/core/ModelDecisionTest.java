package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.StateValue;
import org.junit.jupiter.api.Test;

/** Decisions that are left to the model. */
class ModelDecisionTest {
    private static final String CHOOSER =
            "kind:chooser,choiceDate:06-03,call:{strike:100,expiry:2027-06-03},put:{strike:100,expiry:2027-06-03}";

    @Test
    void aChooserTurnsAtTheDiscountedStrike() {
        // By put-call parity the call is worth more above 100 / e^0.05 = 95.123.
        assertThat(chosen(Script.market().book(CHOOSER).tick("06-03", 95.13).clock("06-03")))
                .isEqualTo("call");
        assertThat(chosen(Script.market().book(CHOOSER).tick("06-03", 95.12).clock("06-03")))
                .isEqualTo("put");
    }

    @Test
    void aCorrectedFixingDecidesAgainInTheMarketOfThatDay() {
        Script script = Script.market().book(CHOOSER).tick("06-03", 90).send("type:rates,time:06-04,rate:0");
        assertThat(chosen(script)).isEqualTo("put");
        assertThat(chosen(script.fixing("06-05", "06-03", 97))).isEqualTo("call");
        assertThat(script.types()).endsWith("CORRECTION FIXING", "CORRECTION CHOICE");
    }

    @Test
    void aDecisionWaitsForTheVolThatItNeeds() {
        Script script = new Script()
                .send("type:rates,time:06-01,rate:0.05")
                .tick("06-01", 100)
                .book("kind:compound,right:call,strike:5,expiry:06-03,option:{right:call,strike:100,expiry:2027-06-03}")
                .tick("06-03", 120)
                .clock("06-04");
        assertThat(script.trade().reason()).contains("2026-06-03", "no volatility for A");
        assertThat(script.send("type:volatility,time:06-04,symbol:A,vol:0.2")
                        .trade()
                        .paid())
                .isEqualTo(-5);
    }

    @Test
    void anInstalmentLapsesWhenTheRestIsWorthLessThanThePayment() {
        String instalment =
                "kind:instalment,right:put,strike:100,expiry:12-01,payments:[{date:06-02,amount:1},{date:06-04,amount:2}]";
        Script.market()
                .book(instalment)
                .tick("06-02", 90)
                .tick("06-04", 130)
                .clock("06-04")
                .assertSettled(-1);
    }

    @Test
    void aLiveAmericanSaysWhereAndWhetherToExercise() {
        Script script = Script.market().book("kind:vanilla,right:put,strike:100,expiry:12-01,exercise:american");
        double boundary = ((StateValue.Decimal) script.trade().state().get("boundary")).value();
        assertThat(script.tick("06-01", boundary + 1).trade().state())
                .containsEntry("actNow", new StateValue.Flag(false));
        assertThat(script.trade().price()).isGreaterThan(99 - boundary + 1e-3);
        assertThat(script.tick("06-01", boundary - 0.01).trade().state())
                .containsEntry("actNow", new StateValue.Flag(true));
        assertThat(script.trade().price()).isCloseTo(100.01 - boundary, within(1e-6));
    }

    private static String chosen(Script script) {
        return ((StateValue.Text) script.trade().state().get("chosen")).value();
    }
}
