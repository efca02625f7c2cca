package dev.pawl.analytics.risk;

import static dev.pawl.analytics.risk.MonitoredLog.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PnlTest {
    private static final String CALL = "'kind':'vanilla','right':'call','strike':100,'expiry':'2027-06-01'";

    private static MonitoredLog closedAt101(String base) {
        return MonitoredLog.open(base)
                .book("01T14:00", "C", "'quantity':10,'premium':9", CALL)
                .tick("01T20:00", "ACME", 101);
    }

    @Test
    void eachPartIsTheRevaluationUnderThatMoveAlone() {
        Pnl pnl = closedAt101(null)
                .send("rates", "02T14:00", "'rate':0.051")
                .send("volatility", "02T14:00", "'symbol':'ACME','vol':0.21")
                .tick("02T15:00", "ACME", 103)
                .pnl("USD/desk");
        double close = call("01T21:00", 101, 0.05, 0.2);
        double now = call("02T15:00", 103, 0.051, 0.21);
        double slope = (call("01T21:00", 101.001, 0.05, 0.2) - call("01T21:00", 100.999, 0.05, 0.2)) / 0.002;
        assertThat(pnl.sinceTrade()).isCloseTo(10 * (now - 9), within(1e-8));
        assertThat(pnl.sinceClose()).isCloseTo(10 * (now - close), within(1e-8));
        PnlExplain parts = pnl.explain();
        assertThat(parts.delta()).isCloseTo(20 * slope, within(1e-6));
        assertThat(parts.gamma())
                .isCloseTo(10 * (call("01T21:00", 103, 0.05, 0.2) - close) - 20 * slope, withinPercentage(3));
        assertThat(parts.theta()).isCloseTo(10 * (call("02T15:00", 101, 0.05, 0.2) - close), withinPercentage(3));
        assertThat(parts.vega()).isCloseTo(10 * (now - call("02T15:00", 103, 0.051, 0.2)), withinPercentage(1));
        assertThat(parts.rates()).isCloseTo(10 * (call("01T21:00", 101, 0.051, 0.2) - close), withinPercentage(1));
        assertThat(Math.abs(parts.unexplained())).isLessThan(0.002 * pnl.sinceClose());
    }

    @Test
    void aTwistOfTheTermStructureIsVegaForAnAverageAndAForwardStart() {
        String term = "'symbol':'ACME','term':[{'date':'2026-12-01','vol':%s},{'date':'2027-06-01','vol':0.25}]";
        MonitoredLog log = MonitoredLog.open(null)
                .send("volatility", "01T14:00", term.formatted(0.2))
                .book(
                        "01T14:00",
                        "A",
                        "'quantity':1",
                        "'kind':'asian','right':'call','strike':100,'fixingDates':{'from':'2026-07-01','to':'2027-06-01','every':'1m'}")
                .book(
                        "01T14:00",
                        "F",
                        "'quantity':1",
                        "'kind':'forward-start','right':'call','start':'2026-12-01','expiry':'2027-06-01'")
                .send("volatility", "01T21:01", term.formatted(0.22));
        for (String trade : List.of("trade/A", "trade/F")) {
            assertThat(Math.abs(log.pnl(trade).sinceClose())).isGreaterThan(0.1);
            assertThat(log.pnl(trade).explain().vega()).isCloseTo(log.pnl(trade).sinceClose(), withinPercentage(3));
        }
    }

    @Test
    void aNewDividendANewTradeAndAKnockEachHaveTheirOwnPart() {
        MonitoredLog log = MonitoredLog.open(null)
                .book("01T14:00", "F", "'quantity':100", "'kind':'forward','strike':100,'expiry':'2027-06-01'")
                .book(
                        "01T14:00",
                        "K",
                        "'quantity':1",
                        "'kind':'touch','direction':'up','barrier':102,'expiry':'2027-06-01','pays':'at-hit','amount':50")
                .send("dividends", "02T14:00", "'symbol':'ACME','cash':[{'date':'2026-06-10','amount':1}]")
                .book("02T14:00", "S", "'quantity':-5,'premium':100.5", "'kind':'stock'")
                .tick("02T15:00", "ACME", 103);
        assertThat(log.pnl("trade/F").explain().dividends())
                .isCloseTo(-100 * Math.exp(-0.05 * 7.375 / 365), withinPercentage(0.1));
        assertThat(log.pnl("trade/S").explain().newTrades()).isEqualTo(-12.5);
        Pnl knocked = log.pnl("trade/K");
        assertThat(knocked.paid()).isEqualTo(50);
        assertThat(knocked.explain().lifecycle()).isNotZero();
        assertThat(knocked.explain().unexplained()).isZero();
        assertThat(log.pnl("USD/desk").withoutPremium()).isEqualTo(2);
    }

    @Test
    void aSplitIsNoProfit() {
        Pnl pnl = closedAt101(null)
                .send("split", "01T21:01", "'symbol':'ACME','ratio':2")
                .tick("01T21:01", "ACME", 50.5)
                .pnl("trade/C");
        assertThat(pnl.explain().delta()).isZero();
        assertThat(pnl.explain().vega()).isCloseTo(0, within(1e-9));
        assertThat(pnl.sinceClose())
                .isCloseTo(10 * (call("01T21:01", 101, 0.05, 0.2) - call("01T21:00", 101, 0.05, 0.2)), within(1e-8));
    }

    @Test
    void penceReachDollarsByACrossAndWithoutARateTheTotalIsPending() {
        MonitoredLog log = MonitoredLog.open("USD")
                .send("underlying", "01T14:00", "'symbol':'QUIL','currency':'GBp'")
                .send("underlying", "01T14:00", "'symbol':'EURGBP','currency':'GBP','foreign':'EUR'")
                .send("underlying", "01T14:00", "'symbol':'EURUSD','currency':'USD','foreign':'EUR'")
                .send("rates", "01T14:00", "'currency':'GBP','rate':0.04")
                .tick("01T14:00", "QUIL", 400)
                .tick("01T14:00", "EURGBP", 0.8)
                .book("01T14:00", "Q", "'quantity':100", "'kind':'stock','underlying':'QUIL'")
                .book("01T14:00", "A", "'quantity':1", "'kind':'stock'");
        assertThat(log.pnl("base").value()).isNull();
        assertThat(log.pnl("base").reason()).contains("GBp to USD");
        assertThat(log.pnl("USD").value()).isEqualTo(100);

        Pnl total = log.tick("01T15:00", "EURUSD", 1.2)
                .tick("02T15:00", "EURUSD", 1.28)
                .tick("02T15:00", "QUIL", 410)
                .pnl("base");
        assertThat(total.value()).isCloseTo(100 + 410 * 1.6, within(1e-9));
        assertThat(total.greeks().cashDelta()).isCloseTo(100 + 410 * 1.6, within(1e-9));
        assertThat(total.sinceClose()).isCloseTo(410 * 1.6 - 400 * 1.5, within(1e-9));
        assertThat(total.explain().fx()).isCloseTo(400 * 0.1, within(1e-9));
    }

    @Test
    void aLateFixingRestatesThatDaysMarksInTheVolsOfThatDay() {
        MonitoredLog log = closedAt101(null)
                .send("volatility", "02T14:00", "'symbol':'ACME','vol':0.3")
                .tick("02T14:00", "ACME", 104)
                .send("fixing", "03T09:00", "'symbol':'ACME','date':'2026-06-01','price':100.5");
        List<ClosingMark> books =
                log.marks.stream().filter(mark -> mark.tradeId() == null).toList();
        assertThat(books)
                .extracting(mark -> mark.date().getDayOfMonth(), ClosingMark::restated)
                .containsExactly(tuple(1, false), tuple(2, false), tuple(1, true));
        assertThat(books.stream().mapToDouble(ClosingMark::value).toArray())
                .containsExactly(
                        new double[] {
                            10 * call("01T21:00", 101, 0.05, 0.2),
                            10 * call("02T21:00", 104, 0.05, 0.3),
                            10 * call("01T21:00", 100.5, 0.05, 0.2)
                        },
                        within(1e-8));
    }

    @Test
    void aCorrectedFixingRestatesTheLaterMarksOfAnAverageThatTookIt() {
        MonitoredLog log = MonitoredLog.open(null)
                .book(
                        "01T14:00",
                        "A",
                        "'quantity':1",
                        "'kind':'asian','right':'call','strike':100,'fixingDates':['2026-06-01','2026-06-02']")
                .tick("02T14:00", "ACME", 104)
                .tick("03T14:00", "ACME", 90)
                .send("fixing", "04T09:00", "'symbol':'ACME','date':'2026-06-01','price':102");
        Map<Integer, Double> paid = new HashMap<>();
        log.marks.stream()
                .filter(mark -> mark.tradeId() == null)
                .forEach(mark -> paid.put(mark.date().getDayOfMonth(), mark.paid()));
        assertThat(paid).containsEntry(1, 0.0).containsEntry(2, 3.0);
        assertThat(log.pnl("trade/A").sinceClose()).isZero();
    }

    @Test
    void aRestartAfterEveryEventChangesNothing() throws IOException {
        MonitoredLog steady = new MonitoredLog("USD");
        MonitoredLog restarted = new MonitoredLog("USD");
        List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("../../examples/desk-day.jsonl")));
        Random random = new Random(3);
        for (int hour = 1; hour < 200; hour += 1 + random.nextInt(9)) {
            Instant time = MonitoredLog.at("02T15:00").plus(Duration.ofHours(hour));
            String fixes = random.nextInt(4) == 0
                    ? "'fixing','date':'" + TradingCalendar.DEFAULT.dateOf(time).minusDays(1) + "'"
                    : "'tick'";
            lines.add(("{'type':" + fixes + ",'time':'" + time + "','symbol':'ACME','price':"
                            + (97 + 7 * random.nextDouble()) + "}")
                    .replace('\'', '"'));
        }
        for (String line : lines) {
            steady.send(line);
            restarted.send(line).restart();
            assertThat(restarted.monitor.pnl()).isEqualTo(steady.monitor.pnl());
        }
        assertThat(restarted.alerts).hasSizeGreaterThan(4).isEqualTo(steady.alerts);
        assertThat(restarted.marks).anyMatch(ClosingMark::restated).isEqualTo(steady.marks);
    }
}
