package dev.pawl.analytics.backtest;

import static dev.pawl.analytics.backtest.Journals.QUIET;
import static dev.pawl.analytics.backtest.Journals.backtest;
import static dev.pawl.analytics.backtest.Journals.book;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.simulation.Dynamics;
import dev.pawl.analytics.simulation.Simulator;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final List<Entry> SHORT_CALL =
            Journals.of(book(-100, "'kind':'vanilla','right':'call','strike':100,'expiry':'2026-06-21'"));

    @Test
    void hedgingFourTimesAsOftenHalvesTheErrorWhoseMeanIsZero() {
        Distribution daily =
                simulate(SHORT_CALL, "1d", 1200, Dynamics.AS_PRICED, 0, "delta").get(0);
        Distribution often =
                simulate(SHORT_CALL, "6h", 1200, Dynamics.AS_PRICED, 0, "delta").get(0);
        assertThat(daily.standardDeviation() / often.standardDeviation()).isCloseTo(2, within(0.2));
        assertThat(daily.mean()).isCloseTo(0, within(3 * daily.standardError()));
        assertThat(often.mean()).isCloseTo(0, within(3 * often.standardError()));
    }

    @Test
    void aShortOptionLosesVegaTimesTheExcessOfRealisedVol() {
        Distribution result = simulate(
                        SHORT_CALL, "1d", 400, new Dynamics(0.3, 0, null, Dynamics.Jumps.NONE), 0, "delta")
                .get(0);
        // At the money, vega is about 0.4 times the spot times the root of the time.
        assertThat(result.mean())
                .isCloseTo(-100 * 0.1 * 39.9 * Math.sqrt(20 / 365.0), within(3 * result.standardError()));
    }

    @Test
    void optionsHedgeBetterThanSharesAndBandsCostLess() {
        List<Distribution> free =
                simulate(SHORT_CALL, "1d", 100, Dynamics.AS_PRICED, 0, "none", "delta", "delta-gamma", "static");
        assertThat(free.get(1).standardDeviation()).isLessThan(free.get(0).standardDeviation() / 3);
        assertThat(free.get(2).standardDeviation()).isLessThan(free.get(1).standardDeviation() / 2);
        assertThat(free.get(3).standardDeviation()).isLessThan(free.get(1).standardDeviation() / 10);
        List<Distribution> costly =
                simulate(SHORT_CALL, "1d", 100, Dynamics.AS_PRICED, 0.01, "delta", "band:width=0.1", "whalley-wilmott");
        assertThat(costly.get(1).mean()).isGreaterThan(costly.get(0).mean());
        assertThat(costly.get(2).mean()).isGreaterThan(costly.get(0).mean());
    }

    @Test
    void aVarianceSwapIsReplicatedByItsStripWhateverVolIsRealised() {
        List<Entry> swap = Journals.of(
                book(
                        -1,
                        "'kind':'variance-swap','strike':0.2,'vegaNotional':1000,'fixingDates':{'from':'2026-06-01','to':'2026-06-19','every':'1d'}"));
        List<Distribution> results =
                simulate(swap, "1d", 40, new Dynamics(0.26, 0, null, Dynamics.Jumps.NONE), 0, "delta", "strip");
        assertThat(results.get(0).mean()).isLessThan(-3_000);
        assertThat(results.get(1).standardDeviation()).isLessThan(results.get(0).standardDeviation() / 3);
        assertThat(results.get(1).mean()).isCloseTo(0, within(3 * results.get(1).standardError()));
    }

    @Test
    void simulatedReturnsHaveTheirCorrelationAndJumpsLeaveTheForwardAlone() {
        Instant now = Instant.parse("2026-06-01T21:00:00Z");
        Market one = Market.flat(now, "A", 100, 0.05, 0.01, 0.2);
        Market market =
                one.with(Market.flat(now, "B", 100, 0.05, 0.01, 0.4).asset("B")).withCorrelation("A", "B", -0.6);
        Simulator plain = new Simulator(market, List.of("A", "B"), Dynamics.AS_PRICED);
        Simulator jumpy =
                new Simulator(one, List.of("A"), new Dynamics(null, 0, null, new Dynamics.Jumps(3, -0.1, 0.1)));
        int paths = 20_000;
        double[][] logs = new double[2][paths];
        double[] jumped = new double[paths];
        for (int path = 0; path < paths; path++) {
            List<Tick> ticks = plain.ticks(Years.after(now, 1), Duration.ofDays(365), 5, path)
                    .toList();
            logs[0][path] = Math.log(ticks.get(0).level());
            logs[1][path] = Math.log(ticks.get(1).level());
            jumped[path] = jumpy.ticks(Years.after(now, 1), Duration.ofDays(365), 5, path)
                    .findFirst()
                    .orElseThrow()
                    .level();
        }
        assertThat(new PearsonsCorrelation().correlation(logs[0], logs[1])).isCloseTo(-0.6, within(0.015));
        assertThat(StatUtils.variance(logs[1])).isCloseTo(0.16, within(0.005));
        assertThat(StatUtils.mean(jumped)).isCloseTo(100 * Math.exp(0.04), within(0.7));
        assertThat(StatUtils.variance(Arrays.stream(jumped).map(Math::log).toArray()))
                .isCloseTo(0.04 + 3 * 0.02, within(0.005));
    }

    @Test
    void aHestonMarketPaysWhatHestonPricesAndDefeatsADeltaHedge() {
        Instant now = Instant.parse("2026-06-01T21:00:00Z");
        Market flat = Market.flat(now, "A", 100, 0, 0, 0.2);
        Dynamics stochastic =
                new Dynamics(null, 0, null, Dynamics.Jumps.NONE, new Dynamics.Variance(0.04, 2, 0.04, 1, -0.7));
        Simulator simulator = new Simulator(flat, List.of("A"), stochastic);
        Instant expiry = Years.after(now, 0.25);
        double[] paid = IntStream.range(0, 8_000)
                .mapToDouble(path ->
                        Math.max(88 - simulator.walk(3, path).to(expiry).get(0).level(), 0))
                .toArray();
        Market heston =
                flat.with(flat.asset("A").withDynamics(Heston.of(new HestonParameters(0.04, 2, 0.04, 1, -0.7))));
        assertThat(StatUtils.mean(paid))
                .isCloseTo(
                        Valuer.best().price(new European("A", Right.PUT, 88, expiry), heston),
                        within(3 * Math.sqrt(StatUtils.variance(paid) / paid.length)));

        assertThat(simulate(SHORT_CALL, "6h", 100, stochastic, 0, "delta")
                        .get(0)
                        .standardDeviation())
                .isGreaterThan(2
                        * simulate(SHORT_CALL, "6h", 100, Dynamics.AS_PRICED, 0, "delta")
                                .get(0)
                                .standardDeviation());
        assertThatThrownBy(() -> new Dynamics.Variance(0.04, 2, 0.04, 1, -7))
                .hasMessageContaining("rho: is a correlation");
    }

    static List<Distribution> simulate(
            List<Entry> start, String every, int paths, Dynamics dynamics, double cost, String... hedges) {
        return backtest(every, cost, false, hedges)
                .simulate(start, dynamics, Cadence.parse(every).period(), paths, 1, QUIET)
                .distributions();
    }
}
