package dev.pawl.analytics.backtest;

import static dev.pawl.analytics.backtest.Journals.QUIET;
import static dev.pawl.analytics.backtest.Journals.backtest;
import static dev.pawl.analytics.backtest.Journals.book;
import static dev.pawl.analytics.backtest.Journals.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.analytics.hedge.Hedge;
import dev.pawl.analytics.hedge.Situation;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Stock;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class BacktestTest {
    private static final String CALL = "'kind':'vanilla','right':'call','strike':100,'expiry':'2026-06-21'";

    @Test
    void aDeltaHedgeMatchesALedgerKeptByHand() {
        double[] spots = walk(20, 3);
        double cost = 5e-4;
        double cash = 100 * call(spots[0], 20 / 365.0)[0];
        double shares = 0;
        for (int day = 0; day <= 20; day++) {
            double wanted = day == 20 ? 0 : 100 * call(spots[day], (20 - day) / 365.0)[1];
            cash = cash * (day == 0 ? 1 : Math.exp(0.05 / 365))
                    - (wanted - shares) * spots[day]
                    - cost * Math.abs(wanted - shares) * spots[day];
            shares = wanted;
        }
        cash -= 100 * Math.max(spots[20] - 100, 0);

        HedgeResult result = backtest("1d", cost, false, "delta")
                .run(journal(spots).iterator(), QUIET)
                .hedges()
                .get(0);
        assertThat(result.pnl()).isCloseTo(cash, within(1e-7));
        assertThat(result.attribution().delta()).isCloseTo(0, within(1e-7));
        assertThat(result.periods())
                .hasSize(21)
                .allSatisfy(period -> assertThat(period.attribution().total()).isEqualTo(period.pnl()));
        assertThat(result.periods().stream()
                        .mapToDouble(HedgeResult.Period::pnl)
                        .sum())
                .isCloseTo(result.pnl(), within(1e-9));
    }

    @Test
    void nothingThatAHedgeDoesDependsOnWhatComesLater() {
        double[] spots = walk(20, 3);
        double[] crash = spots.clone();
        Arrays.fill(crash, 11, 21, 60);
        Backtest backtest =
                backtest("1d", 1e-3, true, "delta", "band", "whalley-wilmott", "delta-gamma", "delta-vega", "static");
        List<HedgeResult> calm = backtest.run(journal(spots).iterator(), QUIET).hedges();
        List<HedgeResult> wild = backtest.run(journal(crash).iterator(), QUIET).hedges();
        for (int i = 0; i < calm.size(); i++) {
            assertThat(wild.get(i).periods().subList(0, 11))
                    .isEqualTo(calm.get(i).periods().subList(0, 11));
            assertThat(wild.get(i).periods().get(11))
                    .isNotEqualTo(calm.get(i).periods().get(11));
        }
    }

    @Test
    void aHedgedForwardMakesNothingThroughADividendAndASplit() {
        List<Entry> journal = Journals.of(
                "{'type':'dividends','time':'2026-06-01','symbol':'A','cash':[{'date':'2026-06-03','amount':3}]}",
                book(-10, "'kind':'forward','strike':95,'expiry':'2026-06-05'"),
                tick("2026-06-02", 110),
                tick("2026-06-03", 90),
                "{'type':'split','time':'2026-06-04T08:00:00Z','symbol':'A','ratio':2}",
                tick("2026-06-04", 52),
                tick("2026-06-05", 40));
        List<HedgeResult> results = backtest("1d", 0, false, "delta", "none")
                .run(journal.iterator(), QUIET)
                .hedges();
        assertThat(results.get(0).pnl()).isCloseTo(0, within(1e-9));
        assertThat(results.get(1).pnl()).isGreaterThan(100);
    }

    @Test
    void sharesEarnTheirYield() {
        List<Entry> journal = Journals.of(
                "{'type':'dividends','time':'2026-06-01','symbol':'A','yield':0.05}",
                book(10, "'kind':'stock'"),
                tick("2026-06-02", 100));
        HedgeResult result = backtest("1d", 0, false, "none")
                .run(journal.iterator(), QUIET)
                .hedges()
                .get(0);
        assertThat(result.pnl()).as("the yield pays for the funding").isCloseTo(0, within(1e-9));
    }

    @Test
    void soDoSharesInAStrategyAndAMarginedOptionTiesUpNoCash() {
        List<Entry> journal = Journals.of(
                "{'type':'dividends','time':'2026-06-01','symbol':'A','yield':0.05}",
                "{'type':'book','time':'2026-06-01','tradeId':'T','product':{'kind':'strategy','legs':[{'quantity':3,'product':{'kind':'stock','underlying':'A'}},"
                        + "{'product':{'kind':'vanilla','underlying':'A','right':'call','strike':1,'expiry':'2026-07-01','margined':true}}]}}",
                tick("2026-06-02", 100));
        assertThat(backtest("1d", 0, false, "none")
                        .run(journal.iterator(), QUIET)
                        .hedges()
                        .get(0)
                        .pnl())
                .isCloseTo(0, within(1e-9));
    }

    @Test
    void aMoveInVolOrRatesIsPutDownToVegaAndRho() {
        List<Entry> journal = Journals.of(
                book(100, CALL.replace("2026-06-21", "2027-06-01")),
                "{'type':'volatility','time':'2026-06-02','symbol':'A','vol':0.201}",
                "{'type':'rates','time':'2026-06-02','rate':0.051}");
        Attribution parts = backtest("1d", 0, false, "none")
                .run(journal.iterator(), QUIET)
                .hedges()
                .get(0)
                .attribution();
        // Black-Scholes at 100, one year, 20% and 5% has vega 37.52, rho 53.23 and theta -6.414.
        assertThat(parts.vega()).isCloseTo(3.752, within(1e-3));
        assertThat(parts.rho()).isCloseTo(5.323, within(1e-3));
        assertThat(parts.theta()).isCloseTo(-641.4 / 365, within(1e-3));
        assertThat(parts.unexplained()).isCloseTo(0, within(0.05));
    }

    @Test
    void aRunThatStartsLaterBuysTheBookAsItThenStands() {
        double[] spots = walk(20, 3);
        List<Entry> journal = journal(spots);
        Run run = backtest("1d", 0, false, "none").start(QUIET);
        journal.subList(0, 13).forEach(run::precede);
        journal.subList(13, journal.size()).forEach(run::apply);
        double premium = 100 * call(spots[10], 10 / 365.0)[0] * Math.exp(0.05 * 10 / 365);
        assertThat(run.finish().hedges().get(0).pnl())
                .isCloseTo(premium - 100 * Math.max(spots[20] - 100, 0), within(1e-7));
    }

    @Test
    void aBookThatCannotBeValuedHasNoPnl() {
        List<Entry> journal =
                Journals.of(book(1, CALL), tick("2026-06-02", 101), "{'type':'clock','time':'2026-07-01'}");
        assertThatThrownBy(() -> backtest("1d", 0, false, "delta").run(journal.iterator(), QUIET))
                .hasMessageContaining("no price for A on 2026-06-21");
    }

    @Test
    void aUsersHedgeIsFoundByItsClassName() {
        double[] spots = walk(20, 3);
        List<HedgeResult> results = backtest("1d", 0, false, "none", OneShare.class.getName())
                .run(journal(spots).iterator(), QUIET)
                .hedges();
        assertThat(results.get(1).pnl() - results.get(0).pnl())
                .isCloseTo(spots[20] - 100 * Math.exp(0.05 * 20 / 365), within(1e-9));
    }

    public static final class OneShare implements Hedge {
        @Override
        public Map<Product, Double> rebalance(Situation situation) {
            return Map.of(new Stock("A"), 1.0);
        }
    }

    private static List<Entry> journal(double[] spots) {
        return Journals.of(Stream.concat(
                        Stream.of(book(-100, CALL)),
                        IntStream.range(1, spots.length)
                                .mapToObj(day -> tick(
                                        LocalDate.of(2026, 6, 1).plusDays(day).toString(), spots[day])))
                .toArray(String[]::new));
    }

    private static double[] walk(int days, long seed) {
        Random random = new Random(seed);
        return DoubleStream.iterate(100, spot -> spot * Math.exp(0.01 * random.nextGaussian()))
                .limit(days + 1L)
                .toArray();
    }

    /** Price and delta. */
    private static double[] call(double spot, double t) {
        NormalDistribution normal = new NormalDistribution();
        double d1 = (Math.log(spot / 100) + 0.07 * t) / (0.2 * Math.sqrt(t));
        double delta = normal.cumulativeProbability(d1);
        return new double[] {
            spot * delta - 100 * Math.exp(-0.05 * t) * normal.cumulativeProbability(d1 - 0.2 * Math.sqrt(t)), delta
        };
    }
}
