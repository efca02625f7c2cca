package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each product pays on one path, worked out by hand: A closes at 100, 110, 88, 99; B at 50, 50, 50, 60. */
class PayoffTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1     | underlying:A,kind:vanilla,right:put,strike:100,expiry:06-04
            0     | underlying:A,kind:binary,right:call,strike:99,expiry:06-04,pays:cash
            198   | underlying:A,kind:binary,right:put,strike:100,expiry:06-04,pays:asset,amount:2
            1.1   | underlying:A,kind:supershare,lower:90,upper:99,expiry:06-04
            16    | underlying:A,kind:power,right:call,strike:95,expiry:06-04
            4     | underlying:A,kind:asian,right:call,strike:95,fixingDates:[06-02,06-03],expiry:06-04
            6     | underlying:A,kind:asian,right:put,fixingDates:[06-01,06-02],expiry:06-04
            -6    | underlying:A,kind:asian,right:forward,fixingDates:[06-01,06-02],expiry:06-04
            11    | underlying:A,kind:lookback,right:call,expiry:06-04
            15    | underlying:A,kind:lookback,right:call,strike:95,expiry:06-04
            4     | underlying:A,kind:lookback,right:call,strike:95,expiry:06-04,monitoring:[06-03,06-04]
            0     | underlying:A,kind:lookback,right:call,strike:95,expiry:06-04,monitoring:[06-02,06-03],barrier:88
            22    | underlying:A,kind:forward-start,right:put,start:06-02,expiry:06-04,moneyness:1.1
            125   | underlying:A,kind:forward-start,right:call,start:06-03,expiry:06-04,notional:1000
            10.4  | underlying:A,kind:cliquet,style:additive,resetDates:[06-01,06-02,06-03,06-04],floor:1,cap:1.05
            0.08125 | underlying:A,kind:cliquet,style:multiplicative,resetDates:[06-01,06-02,06-03,06-04],floor:1,cap:1.05
            0.1125  | underlying:A,kind:cliquet,style:deferred,resetDates:[06-01,06-02,06-03,06-04],floor:1,cap:1.05
            525   | underlying:A,kind:variance-swap,strike:0.2,vegaNotional:10,cap:2.5,fixingDates:[06-01,06-02,06-03,06-04]
            19    | underlyings:[A,B],kind:basket,weights:[1,2],right:call,strike:200,expiry:06-04
            20    | underlyings:[A,B],kind:rainbow,weights:[1,2],payoff:call-on-max,strike:100,expiry:06-04
            39    | underlyings:[A,B],kind:rainbow,payoff:exchange,expiry:06-04
            -28   | kind:strategy,legs:[{quantity:2,product:{underlying:A,kind:forward,strike:96,expiry:06-04}},{quantity:-3.4,product:{underlying:B,kind:forward,strike:50,expiry:06-04}}]
            """)
    void pays(double expected, String product) {
        Script script = Script.market()
                .send("type:tick,time:06-01,symbol:B,price:50")
                .send("type:book,time:06-01,tradeId:T,quantity:-3,product:{" + product + "}")
                .tick("06-02", 110)
                .tick("06-03", 88)
                .tick("06-04", 99)
                .send("type:tick,time:06-04,symbol:B,price:60")
                .clock("06-04");
        assertThat(script.rejections).isEmpty();
        script.assertSettled(expected);
    }

    @Test
    void aDividendAdjustedVarianceSwapLeavesTheDropOut() {
        Script.market()
                .send("type:dividends,time:06-01,symbol:A,cash:[{date:06-02,amount:5}]")
                .book("kind:variance-swap,strike:0.2,vegaNotional:10,fixingDates:[06-01,06-02],dividendAdjusted:true")
                .tick("06-02", 95)
                .clock("06-02")
                .assertSettled(-100);
    }
}
