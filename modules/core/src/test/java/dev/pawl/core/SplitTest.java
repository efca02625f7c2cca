package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.Valuation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A split changes the shares and nothing else. */
class SplitTest {
    private static final String SPLIT = "type:split,time:06-03T08:00:00Z,symbol:A,ratio:3";
    private static final String OUT =
            "kind:barrier,right:call,strike:100,expiry:06-10,direction:down,knock:out,barrier:90.3,rebate:3";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kind:stock",
                "kind:forward,strike:95,expiry:06-05",
                "kind:vanilla,right:call,strike:95,expiry:06-05,exercise:bermudan,exerciseDates:[06-04,06-05],strikes:[94,95]",
                "kind:binary,right:call,strike:95,expiry:06-05,pays:cash,amount:4",
                "kind:binary,right:call,strike:95,expiry:06-05,pays:asset",
                "kind:supershare,lower:95,upper:120,expiry:06-05",
                "kind:power,right:call,strike:95,expiry:06-05",
                "kind:touch,direction:up,barrier:110,expiry:06-05,pays:at-hit,amount:7",
                "kind:barrier,right:call,strike:95,expiry:06-05,direction:up,knock:out,barriers:[120,110],monitoring:[06-02,06-04],rebate:1",
                "kind:capped,right:call,strike:95,cap:110,expiry:06-05",
                "kind:asian,right:call,average:geometric,strike:95,fixingDates:[06-02,06-04,06-05]",
                "kind:lookback,right:call,expiry:06-05,extreme:99",
                "kind:shout,right:call,strike:95,expiry:06-05",
                "kind:forward-start,right:call,start:06-02,expiry:06-05",
                "kind:forward-start,right:call,start:06-02,expiry:06-05,notional:1000",
                "kind:cliquet,style:additive,resetDates:[06-01,06-02,06-04,06-05],floor:1,cap:1.02",
                "kind:cliquet,style:deferred,resetDates:[06-01,06-02,06-04,06-05],floor:1,cap:1.02",
                "kind:variance-swap,strike:0.2,vegaNotional:10,fixingDates:[06-01,06-02,06-04,06-05],dividendAdjusted:true"
            })
    void theHolderEndsWithTheSameCash(String product) {
        Script plain = seasoned(product).tick("06-04", 111).tick("06-05", 105).clock("06-05");
        Script split = seasoned(product)
                .send(SPLIT)
                .tick("06-04", 37)
                .tick("06-05", 35)
                .clock("06-05");
        assertThat(worth(plain.trade())).isNotZero();
        assertThat(worth(split.trade())).isCloseTo(worth(plain.trade()), within(1e-9));
        assertThat(split.types()).contains("SPLIT").noneMatch(type -> type.startsWith("CORRECTION"));
    }

    @Test
    void aBarrierIsStillTouchedExactly() {
        Script.market().book(OUT).send(SPLIT).tick("06-04", 30.1).assertSettled(1);
    }

    @Test
    void aTradeThatHadSettledKeepsItsSharesAndCanStillBeCorrected() {
        Script script = Script.market()
                .book("kind:forward,strike:100,expiry:06-02")
                .tick("06-02", 106)
                .send(SPLIT);
        script.assertSettled(6);
        assertThat(script.trade().quantity()).isEqualTo(1);
        script.fixing("06-04", "06-02", 109).assertSettled(9);
    }

    @Test
    void aSplitReportedLateUndoesTheKnockThatItsTicksCaused() {
        Script script = Script.market().book(OUT).tick("06-03T09:00:00Z", 33.4);
        script.assertSettled(3);
        script.send(SPLIT).assertRunning();
        assertThat(script.trade().quantity()).isEqualTo(3);
    }

    private static Script seasoned(String product) {
        return Script.market()
                .send("type:dividends,time:06-01,symbol:A,cash:[{date:06-04,amount:1.5}]")
                .book(product)
                .tick("06-02", 96);
    }

    private static double worth(Valuation trade) {
        return (trade.paid() + trade.price()) * trade.quantity();
    }
}
