package dev.pawl.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Status;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trades on A, which is in dollars, that pay in euros. The market is that of Haug (1998). */
class QuantoTest {
    private static final String HALF_YEAR = "12-01T09:00:00Z";
    private static final String CALL = "kind:vanilla,right:call,strike:105,expiry:" + HALF_YEAR;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "3.552023 | " + CALL,
                "8.163620 | kind:vanilla,right:put,strike:105,expiry:" + HALF_YEAR,
                "2.017070 | kind:forward-start,right:call,moneyness:1.05,start:09-01T03:00:00Z,expiry:" + HALF_YEAR,
                "6.729601 | kind:forward-start,right:put,moneyness:1.05,start:09-01T03:00:00Z,expiry:" + HALF_YEAR
            })
    void matchesHaugWithThePairQuotedEitherWayRound(double expected, String product) {
        for (Script script : List.of(
                pair(book(product), "currency:EUR,foreign:USD", 0.3),
                pair(book(product), "currency:USD,foreign:EUR", -0.3))) {
            assertThat(script.trade().price()).isCloseTo(expected, within(1e-6));
            assertThat(script.trade().currency()).isEqualTo("EUR");
        }
    }

    @Test
    void greeksIncludeTheDrift() {
        Greeks greeks = priced(CALL).trade().greeks();
        assertThat(greeks.vega().get("A")).isCloseTo(slope("type:volatility,symbol:A,vol:", 0.2), within(0.005));
        assertThat(greeks.vega().get("FX")).isCloseTo(slope("type:volatility,symbol:FX,vol:", 0.1), within(0.005));
        assertThat(greeks.correlation().get("A/FX"))
                .isCloseTo(slope("type:correlation,symbols:[A,FX],value:", 0.3), within(0.005));
    }

    @Test
    void followsTermStructures() {
        Script script = priced("kind:forward,strike:0,expiry:2028-05-31")
                .send("type:volatility,time:06-01,symbol:A,term:[{date:2027-06-01,vol:0.3},{date:2028-05-31,vol:0.25}]")
                .send("type:rates,time:06-01,curve:[{date:12-01,rate:0.02},{date:2028-05-31,rate:0.06}]");
        double covariance = 0.3 * 0.1 * (0.3 + Math.sqrt(2 * 0.25 * 0.25 - 0.3 * 0.3));
        assertThat(script.trade().price())
                .isCloseTo(100 * Math.exp(2 * (0.06 - 0.04 - 0.08) - covariance), within(1e-9));
    }

    @Test
    void isPendingUntilAllItsDataHasCome() {
        Script script = book(CALL);
        assertThat(script.trade().reason()).startsWith("no FX pair of USD and EUR");
        assertThat(script.send("type:underlying,time:06-01,symbol:FX,currency:EUR,foreign:USD")
                        .trade()
                        .reason())
                .isEqualTo("no volatility for FX");
        assertThat(script.send("type:volatility,time:06-01,symbol:FX,vol:0.1")
                        .trade()
                        .reason())
                .isEqualTo("no correlation for A and FX");
        assertThat(script.send("type:correlation,time:06-01,symbols:[A,FX],value:0.3")
                        .trade()
                        .status())
                .isEqualTo(Status.LIVE);
    }

    @Test
    void paysInItsCurrencyWhichThenCannotChange() {
        Script script = priced(CALL).tick("12-01T08:00:00Z", 112).clock("12-02");
        script.assertSettled(7);
        assertThat(script.lifecycle).extracting(LifecycleEvent::currency).containsOnly("EUR");
        assertThat(script.send("type:amend,time:12-03,tradeId:T,quanto:USD").rejections)
                .singleElement()
                .asString()
                .contains("quanto: cannot change");
    }

    private static double slope(String quote, double level) {
        DoubleUnaryOperator price = value ->
                priced(CALL).send("time:06-01," + quote + value).trade().price();
        return (price.applyAsDouble(level + 0.001) - price.applyAsDouble(level - 0.001)) / 0.002;
    }

    private static Script priced(String product) {
        return pair(book(product), "currency:EUR,foreign:USD", 0.3);
    }

    private static Script book(String product) {
        return Script.market()
                .send("type:dividends,time:06-01,symbol:A,yield:0.04")
                .send("type:rates,time:06-01,currency:EUR,rate:0.08")
                .send("type:book,time:06-01,tradeId:T,quanto:EUR,product:{underlying:A," + product + "}");
    }

    private static Script pair(Script script, String currencies, double correlation) {
        return script.send("type:underlying,time:06-01,symbol:FX," + currencies)
                .send("type:volatility,time:06-01,symbol:FX,vol:0.1")
                .send("type:correlation,time:06-01,symbols:[A,FX],value:" + correlation);
    }
}
