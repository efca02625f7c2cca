package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Trades on surfaces that move. {@link Script} restarts before every event, and demands the same bits. */
class SurfaceTest {
    private static final String PUT = "underlying:A,right:put,strike:101,expiry:12-18";

    private static String surface(String time, double vol) {
        return "type:volatility,time:" + time + ",symbol:A,quoted:forward,surface:["
                + "{date:07-17,strikes:[80,100,120],vols:" + List.of(1.3 * vol, vol, 0.9 * vol) + "},"
                + "{date:12-18,strikes:[70,100,130],vols:" + List.of(1.2 * vol, 1.05 * vol, 0.95 * vol) + "}]";
    }

    private static Script desk(ShardOptions options) {
        return new Script(options)
                .send("type:rates,time:06-01T14:00:00Z,curve:[{date:09-01,rate:0.04},{date:2027-06-01,rate:0.037}]")
                .send(
                        "type:dividends,time:06-01T14:00:00Z,symbol:A,cash:[{date:08-03,amount:0.8},{date:11-02,amount:0.8}]")
                .send(surface("06-01T14:00:00Z", 0.25))
                .tick("06-01T14:00:00Z", 100)
                .send("type:book,time:06-01T14:00:00Z,tradeId:american,product:{kind:vanilla,exercise:american," + PUT
                        + "}")
                .send("type:book,time:06-01T14:00:00Z,tradeId:european,product:{kind:vanilla," + PUT + "}")
                .send(
                        "type:book,time:06-01T14:00:00Z,tradeId:touch,product:{kind:touch,underlying:A,direction:down,barrier:85,pays:at-hit,expiry:12-18}");
    }

    @Test
    void streamedPricesFollowNewQuotesWithinTheirErrorAndSurviveRestarts() {
        Script streamed = desk(ShardOptions.OFFLINE);
        Script fresh = desk(ShardOptions.OFFLINE.withoutStreaming());
        List<String> news = List.of(
                surface("06-01T14:01:00Z", 0.251),
                "type:tick,time:06-01T14:01:01Z,symbol:A,price:100.1",
                "type:rates,time:06-01T14:02:00Z,curve:[{date:09-01,rate:0.0401},{date:2027-06-01,rate:0.0369}]",
                "type:dividends,time:06-01T14:03:00Z,symbol:A,cash:[{date:08-03,amount:0.81},{date:11-02,amount:0.8}]",
                surface("06-01T14:04:00Z", 0.27),
                "type:tick,time:06-01T14:04:01Z,symbol:A,price:97",
                surface("06-01T14:05:00Z", 0.269));
        for (String event : news) {
            List<Valuation> got = streamed.send(event).shard.valuations();
            List<Valuation> expected = fresh.send(event).shard.valuations();
            for (int i = 0; i < got.size(); i++) {
                double error = got.get(i).errorEstimate() + expected.get(i).errorEstimate();
                assertThat(got.get(i).price())
                        .as(event)
                        .isCloseTo(expected.get(i).price(), within(error + 1e-12));
            }
            assertThat(got.get(0).price())
                    .as("read from a proxy")
                    .isNotEqualTo(expected.get(0).price());
        }
    }

    @Test
    void aYieldCurveSetsEachForward() {
        Script script = Script.market()
                .send(
                        "type:dividends,time:06-01,symbol:A,curve:[{date:2027-06-01,rate:0.01},{date:2028-05-31,rate:0.03}]")
                .send("type:book,time:06-01,tradeId:F,product:{kind:forward,underlying:A,strike:90,expiry:2028-05-31}");
        assertThat(script.shard.valuations().get(0).price())
                .isCloseTo(100 * Math.exp(-0.06) - 90 * Math.exp(-0.1), within(1e-10));
    }

    @Test
    void aDipInVarianceIsRepairedAndReportedButLeavesAEuropeanAlone() {
        Script script = Script.market()
                .send(
                        "type:volatility,time:06-01,symbol:A,surface:[{date:11-20,strikes:[90,110],vols:[0.23,0.23]},{date:12-18,strikes:[90,110],vols:[0.2,0.2]}]")
                .send("type:book,time:06-01,tradeId:american,product:{kind:vanilla,exercise:american," + PUT + "}")
                .send("type:book,time:06-01,tradeId:european,product:{kind:vanilla," + PUT + "}");
        Script flat = Script.market().send("type:book,time:06-01,tradeId:european,product:{kind:vanilla," + PUT + "}");
        Valuation american = script.shard.valuations().get(0);
        Valuation european = script.shard.valuations().get(1);
        // Total variance to the first date is put as far below the second's as it was above.
        double repaired = Math.sqrt((2 * 0.04 * 200 - 0.23 * 0.23 * 172) / 172);
        assertThat(american.status()).isEqualTo(Status.LIVE);
        assertThat(((StateValue.Decimal) american.state().get("volRepair")).value())
                .isCloseTo(0.23 - repaired, within(1e-12));
        assertThat(european.state()).doesNotContainKey("volRepair");
        assertThat(european.price()).isCloseTo(flat.shard.valuations().get(0).price(), within(1e-12));
    }
}
