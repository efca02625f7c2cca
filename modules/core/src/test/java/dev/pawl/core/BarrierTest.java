package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.pricing.claim.European;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** No hit is lost, and none is invented. */
class BarrierTest {
    private static final String OUT =
            "kind:barrier,right:call,strike:100,expiry:06-10,direction:down,knock:out,barrier:90,rebate:2";

    @Test
    void touchingIsAHitHoweverBriefly() {
        Script script = Script.market().book(OUT).tick("06-02T10:00:00Z", 90.01);
        script.assertRunning();
        script.tick("06-02T10:00:01Z", 90).tick("06-02T10:00:02Z", 100).assertSettled(2);
        assertThat(script.types()).containsExactly("BOOKED", "KNOCK_OUT", "CASH_FLOW");
    }

    @Test
    void aMidThatTouchesIsAHit() {
        Script.market()
                .book("kind:touch,direction:up,barrier:100.15,expiry:06-10,pays:at-hit")
                .send("type:tick,time:06-02,symbol:A,bid:100.1,ask:100.2")
                .assertSettled(1);
    }

    @Test
    void onlyTheLastTickBeforeBookingCounts() {
        Script.market().tick("06-01", 80).tick("06-01", 100).book(OUT).assertRunning();
        Script.market().tick("06-01", 80).book(OUT).assertSettled(2);
    }

    @Test
    void aLaggingTickCanTakeThePlaceOfTheLastBeforeBooking() {
        new Script()
                .tick("06-01T10:00:00Z", 80)
                .book(OUT)
                .tick("06-01T20:00:00Z", 100)
                .assertRunning();
        new Script().book(OUT).tick("06-01T20:00:00Z", 80).assertSettled(2);
    }

    @Test
    void aLateTickStillKnocksEvenAfterExpiry() {
        Script script = Script.market().book(OUT).tick("06-10", 110).tick("06-11", 80);
        script.assertSettled(10);
        script.tick("06-05", 89).assertSettled(2);
        assertThat(script.types()).endsWith("CORRECTION CASH_FLOW", "CORRECTION EXPIRY", "KNOCK_OUT", "CASH_FLOW");
    }

    @Test
    void aTradeBookedLateIsCheckedAgainstTheTicksThatItMissed() {
        Script script = Script.market()
                .tick("06-02T10:00:00Z", 70)
                .tick("06-02T11:00:00Z", 100)
                .tick("06-02T12:00:00Z", 89)
                .tick("06-02T13:00:00Z", 100);
        script.send("type:book,time:06-02T11:30:00Z,tradeId:T,product:{underlying:A," + OUT + "}")
                .assertSettled(2);
        assertThat(script.trade().state().get("knockLevel")).isEqualTo(new StateValue.Decimal(89));
        Script.market()
                .tick("06-02T10:00:00Z", 70)
                .tick("06-02T11:00:00Z", 100)
                .tick("06-02T13:00:00Z", 100)
                .send("type:book,time:06-02T11:30:00Z,tradeId:T,product:{underlying:A," + OUT + "}")
                .assertRunning();
    }

    @Test
    void reinstatingUndoesTheBadTickAndWatchesAgain() {
        Script script = Script.market()
                .book(OUT)
                .tick("06-02T10:00:00Z", 9)
                .tick("06-02T10:00:01Z", 9)
                .tick("06-02T10:00:02Z", 100)
                .act("reinstate", "06-02");
        script.assertRunning();
        assertThat(script.trade().paid()).isZero();
        script.tick("06-03", 89).assertSettled(2);
    }

    @Test
    void reinstatingKeepsATrueHitThatCameAfterTheBadOne() {
        Script script = Script.market()
                .book(OUT)
                .tick("06-02T10:00:00Z", 19)
                .tick("06-02T11:00:00Z", 95)
                .tick("06-02T12:00:00Z", 89)
                .tick("06-02T13:00:00Z", 95)
                .act("reinstate", "06-02");
        script.assertSettled(2);
        assertThat(script.trade().state().get("knockLevel")).isEqualTo(new StateValue.Decimal(89));
    }

    @Test
    void aDiscreteBarrierLooksOnlyOnItsDatesAndFollowsCorrections() {
        Script script = Script.market()
                .book(OUT + ",monitoring:[06-03,06-10]")
                .tick("06-03T10:00:00Z", 80)
                .tick("06-03", 91)
                .clock("06-03");
        script.assertRunning();
        script.fixing("06-04", "06-03", 89).assertSettled(2);
        assertThat(script.act("reinstate", "06-04").rejections)
                .singleElement()
                .asString()
                .contains("corrected fixing");
        script.fixing("06-04", "06-03", 92).assertRunning();
    }

    @Test
    void aKnockInBecomesAEuropeanOrPaysItsRebateAtExpiry() {
        String in = OUT.replace("knock:out", "knock:in");
        Script hit = Script.market().book(in).tick("06-02", 90);
        assertThat(hit.claim()).isInstanceOf(European.class);
        hit.tick("06-10", 107).clock("06-10").assertSettled(7);
        Script.market().book(in).tick("06-10", 107).clock("06-10").assertSettled(2);
    }

    @Test
    void touchesAndCapsPayAsTheirTermsSay() {
        String touch = "kind:touch,direction:up,barrier:110,expiry:06-10,amount:5,pays:";
        Script waiting = Script.market().book(touch + "at-expiry").tick("06-02", 111);
        assertThat(waiting.trade().price()).isCloseTo(5 * Math.exp(-0.05 * 8 / 365), within(1e-12));
        assertThat(waiting.trade().greeks().delta()).containsEntry("A", 0.0);
        waiting.clock("06-10").assertSettled(5);
        Script.market().book(touch + "no-touch").tick("06-02", 111).assertSettled(0);
        Script.market()
                .book(touch + "no-touch")
                .tick("06-10", 109)
                .clock("06-10")
                .assertSettled(5);
        Script.market()
                .book("kind:capped,right:put,strike:100,cap:92,expiry:06-10")
                .tick("06-02", 85)
                .assertSettled(8);
    }

    @Test
    void aNoTouchDoesNotPayOnASilentFeed() {
        assertThat(Script.market()
                        .book("kind:touch,direction:up,barrier:110,expiry:06-10,pays:no-touch")
                        .clock("06-10")
                        .trade()
                        .status())
                .isEqualTo(Status.PENDING);
    }

    @Test
    void anAmendedBarrierIsCheckedAgainstThePast() {
        Script script = Script.market()
                .book(OUT)
                .tick("06-02T10:00:00Z", 93)
                .tick("06-02", 100)
                .tick("06-03", 100);
        script.send("type:amend,time:06-03,tradeId:T,product:{underlying:A," + OUT.replace("barrier:90", "barrier:95")
                        + "}")
                .assertSettled(2);
        script.send("type:amend,time:06-03,tradeId:T,product:{underlying:A," + OUT + "}")
                .assertRunning();
    }

    @Test
    void everyTickReachesARunningExtreme() {
        Script.market()
                .book("kind:lookback,right:put,expiry:06-05,extreme:104")
                .tick("06-02T10:00:00Z", 112)
                .tick("06-02", 100)
                .tick("06-02T11:00:00Z", 115)
                .tick("06-05", 101)
                .tick("06-08", 200)
                .assertSettled(14);
    }

    @Test
    void seededTicksKnockExactlyTheBarriersThatTheyReach() {
        Random random = new Random(7);
        Script script = Script.market();
        double[] barriers = random.doubles(30, 88, 112)
                .map(level -> Math.round(level * 10) / 10.0)
                .toArray();
        for (int i = 0; i < barriers.length; i++) {
            script.send("type:book,time:06-01,tradeId:B" + i
                    + ",product:{underlying:A,kind:touch,pays:at-hit,expiry:06-30,barrier:" + barriers[i]
                    + ",direction:" + (barriers[i] > 100 ? "up" : "down") + "}");
        }
        double high = 100;
        double low = 100;
        for (int i = 0; i < 80; i++) {
            double price = Math.round(1000 + 30 * random.nextGaussian()) / 10.0;
            script.tick(
                    Instant.parse("2026-06-02T00:00:00Z")
                            .plusSeconds(3600L * (i + random.nextInt(5)))
                            .toString(),
                    price);
            high = Math.max(high, price);
            low = Math.min(low, price);
        }
        for (int i = 0; i < barriers.length; i++) {
            boolean reached = barriers[i] <= high && barriers[i] >= low;
            assertThat(script.shard.trade("B" + i).orElseThrow().valuation().paid())
                    .as("barrier %s", barriers[i])
                    .isEqualTo(reached ? 1 : 0);
        }
    }
}
