package dev.pawl.analytics.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.Greeks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each figure is held against the change in price when that one quote is sent again, moved. */
class BucketedRisksTest {
    private static final List<String> DATES = List.of("2026-09-18", "2026-12-18", "2027-06-18");
    private static final double[] STRIKES = {70, 85, 100, 115, 130};
    private static final double STEP = 2e-4;

    /** The quotes, with the one that has a name moved. */
    private record Quotes(String name, double shift) {
        double of(String quote, double value) {
            return quote.equals(name) ? value + shift : value;
        }

        String dated(String measure, String field, double value) {
            return DATES.stream()
                    .map(date -> "{'date':'" + date + "','" + field + "':" + of(measure + " " + date, value) + "}")
                    .toList()
                    .toString();
        }

        String surface() {
            return DATES.stream()
                    .map(date -> "{'date':'" + date + "','strikes':" + Arrays.toString(STRIKES) + ",'vols':"
                            + Arrays.toString(Arrays.stream(STRIKES)
                                    .map(k -> of(
                                            "VEGA " + date + " " + k,
                                            0.25 - 0.1 * Math.log(k / 100) + 0.1 * Math.pow(Math.log(k / 100), 2)))
                                    .toArray())
                            + "}")
                    .toList()
                    .toString();
        }
    }

    private static Shard shard(String model, String product, Quotes quotes) {
        return new MonitoredLog(null, ShardOptions.OFFLINE.withoutStreaming())
                .send("rates", "01T14:00", "'curve':" + quotes.dated("RHO", "rate", 0.04))
                .send("dividends", "01T14:00", "'symbol':'ACME','cash':" + quotes.dated("DIVIDEND", "amount", 1))
                .send("volatility", "01T14:00", "'symbol':'ACME','quoted':'forward','surface':" + quotes.surface())
                .tick("01T14:00", "ACME", 100)
                .book("01T14:00", "T", "'quantity':3,'premium':1,'model':'" + model + "'", product)
                .monitor
                .shard();
    }

    private static List<BucketedRisk> risks(Shard shard, String base) {
        return new BucketedRisks(shard, base)
                .run(false, trade -> true, () -> {})
                .risks();
    }

    private static double total(List<BucketedRisk> risks, BucketedRisk.Measure measure) {
        return risks.stream()
                .filter(risk -> risk.measure() == measure)
                .mapToDouble(BucketedRisk::total)
                .sum();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        black-scholes | 'kind':'vanilla','right':'call','strike':105,'expiry':'2027-02-19'
        black-scholes | 'kind':'vanilla','right':'put','strike':105,'expiry':'2027-02-19','exercise':'american'
        black-scholes | 'kind':'asian','right':'call','strike':95,'fixingDates':{'from':'2026-07-01','to':'2027-03-01','every':'1m'}
        local-vol     | 'kind':'barrier','right':'put','strike':100,'expiry':'2027-02-19','direction':'down','knock':'out','barrier':80
        """)
    void bucketsAddUpToTheGreeksAndMatchBumpsOfSingleQuotes(String model, String product) {
        Shard shard = shard(model, product, new Quotes("", 0));
        List<BucketedRisk> risks = risks(shard, null);
        Greeks greeks = shard.valuations().get(0).greeks();
        assertThat(total(risks, BucketedRisk.Measure.VEGA))
                .isCloseTo(3 * greeks.vega().get("ACME"), withinPercentage(0.01));
        assertThat(total(risks, BucketedRisk.Measure.RHO)).isCloseTo(3 * greeks.rho(), withinPercentage(0.01));
        assertThat(risks).hasSize(3).allSatisfy(risk -> {
            List<BucketedRisk.Bucket> largest = risk.buckets().stream()
                    .sorted(Comparator.comparingDouble(bucket -> -Math.abs(bucket.value())))
                    .limit(3)
                    .toList();
            for (BucketedRisk.Bucket bucket : largest) {
                String name =
                        risk.measure() + " " + bucket.date() + (bucket.strike() == null ? "" : " " + bucket.strike());
                double step = risk.measure() == BucketedRisk.Measure.DIVIDEND ? 100 * STEP : STEP;
                double up = shard(model, product, new Quotes(name, step))
                        .valuations()
                        .get(0)
                        .value();
                double down = shard(model, product, new Quotes(name, -step))
                        .valuations()
                        .get(0)
                        .value();
                assertThat(bucket.value())
                        .as(name)
                        .isCloseTo(
                                (up - down) / (2 * step),
                                within(0.02 * Math.abs(largest.get(0).value())));
            }
        });
    }

    /** Margrabe's price is homogeneous in the two spots, so its cross gamma is minus either gamma times a ratio of spots. */
    @Test
    void anExchangeOptionHasMargrabesCrossGammaAndCorrelationRiskAndItsValueIsExposedToFx() {
        Shard shard = MonitoredLog.open(null)
                .send("underlying", "01T14:00", "'symbol':'EURUSD','currency':'USD','foreign':'EUR'")
                .send("volatility", "01T14:00", "'symbol':'BOLT','vol':0.3")
                .send("correlation", "01T14:00", "'symbols':['ACME','BOLT'],'value':0.5")
                .tick("01T21:00", "BOLT", 100)
                .tick("01T21:00", "EURUSD", 1.25)
                .book(
                        "01T21:00",
                        "X",
                        "'quantity':1",
                        "'kind':'rainbow','underlyings':['ACME','BOLT'],'payoff':'exchange','expiry':'2027-06-01'")
                .monitor
                .shard();
        double vol = Math.sqrt(0.04 + 0.09 - 0.06);
        NormalDistribution normal = new NormalDistribution();
        double density = normal.density(vol / 2);
        List<BucketedRisk> risks = risks(shard, "EUR");
        assertThat(total(risks, BucketedRisk.Measure.CROSS_GAMMA))
                .isCloseTo(-density / (100 * vol) / 1.25, withinPercentage(0.5));
        assertThat(total(risks, BucketedRisk.Measure.CORRELATION))
                .isCloseTo(-100 * density * 0.06 / vol / 1.25, withinPercentage(0.5));
        assertThat(total(risks, BucketedRisk.Measure.FX))
                .isCloseTo(100 * (2 * normal.cumulativeProbability(vol / 2) - 1), within(1e-6));
        assertThat(new BucketedRisks(shard, "JPY").run(false, trade -> true, () -> {}))
                .satisfies(
                        report -> assertThat(report.risks()).isEmpty(),
                        report -> assertThat(report.omissions().get(0)).contains("USD to JPY"));
    }
}
