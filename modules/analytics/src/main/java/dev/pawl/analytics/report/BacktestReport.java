package dev.pawl.analytics.report;

import dev.pawl.analytics.backtest.Attribution;
import dev.pawl.analytics.backtest.BacktestResult;
import dev.pawl.analytics.backtest.Distribution;
import dev.pawl.analytics.backtest.HedgeResult;
import dev.pawl.domain.result.LifecycleEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A backtest as one HTML page. */
public final class BacktestReport {
    private static final int BINS = 40;
    private static final int SYMBOLS = 6;

    private BacktestReport() {}

    /** {@code distributions} is empty without simulated paths; with them, {@code run} is the first path. */
    public static String html(BacktestResult run, List<Distribution> distributions) {
        List<String> sections = new ArrayList<>();
        if (!distributions.isEmpty()) {
            sections.add(Html.table(
                    "Hedging error over " + distributions.get(0).paths() + " simulated paths",
                    Summaries.distributions(distributions)));
        }
        sections.add(Html.table(
                distributions.isEmpty() ? "P&L explained" : "P&L explained, on the first path",
                Summaries.attribution(run)));
        sections.add(
                Html.section("P&L", byHedge(run, HedgeResult.Period::cumulative).html()));
        sections.add(Html.section(
                "Drawdown", byHedge(run, period -> -period.drawdown()).html()));
        List<HedgeResult.Period> periods = run.hedges().get(0).periods();
        for (String symbol : periods.stream()
                .flatMap(period -> period.spots().keySet().stream())
                .distinct()
                .limit(SYMBOLS)
                .toList()) {
            sections.add(Html.section(
                    symbol + ": price and lifecycle events", prices(run, symbol).html()));
            sections.add(Html.section(
                    symbol + ": shares held",
                    byHedge(run, period -> period.shares().getOrDefault(symbol, 0.0))
                            .html()));
        }
        run.hedges()
                .forEach(hedge -> sections.add(Html.section(
                        "Cumulative attribution: " + hedge.hedge(),
                        attribution(hedge).html())));
        sections.add(
                distributions.isEmpty()
                        ? Html.section(
                                "Distribution of P&L per period (% of periods)",
                                histogram(run.hedges().stream()
                                        .collect(
                                                LinkedHashMap::new,
                                                (map, hedge) -> map.put(
                                                        hedge.hedge(),
                                                        hedge.periods().stream()
                                                                .map(HedgeResult.Period::pnl)
                                                                .toList()),
                                                Map::putAll)))
                        : Html.section(
                                "Distribution of hedging error (% of paths)",
                                histogram(distributions.stream()
                                        .collect(
                                                LinkedHashMap::new,
                                                (map, each) -> map.put(each.hedge(), each.pnls()),
                                                Map::putAll))));
        return Html.page(
                "Hedge backtest",
                "From " + run.from() + " to " + run.to() + ". Amounts are in " + run.currency() + ".",
                sections);
    }

    private static Chart byHedge(BacktestResult run, ToDoubleFunction<HedgeResult.Period> measure) {
        Chart chart = Chart.overTime();
        run.hedges().forEach(hedge -> chart.line(hedge.hedge(), series(hedge, measure)));
        return chart;
    }

    private static List<Chart.Point> series(HedgeResult hedge, ToDoubleFunction<HedgeResult.Period> measure) {
        return hedge.periods().stream()
                .map(period -> Chart.Point.at(period.time(), measure.applyAsDouble(period)))
                .toList();
    }

    private static Chart prices(BacktestResult run, String symbol) {
        Chart chart = Chart.overTime()
                .line(
                        symbol,
                        series(run.hedges().get(0), period -> period.spots().getOrDefault(symbol, Double.NaN)));
        for (LifecycleEvent event : run.events()) {
            Double level = event.level();
            if (level != null && symbol.equals(event.symbol())) {
                String kind = event.type().name().toLowerCase(Locale.ROOT).replace('_', '-');
                chart.mark(
                        kind,
                        Chart.Point.at(event.time(), level),
                        event.tradeId() + " " + event.detail() + " at " + level + ", " + event.time());
            }
        }
        return chart;
    }

    private static Chart attribution(HedgeResult hedge) {
        Map<String, List<Chart.Point>> lines = new LinkedHashMap<>();
        Attribution sum = Attribution.ZERO;
        for (HedgeResult.Period period : hedge.periods()) {
            sum = sum.plus(period.attribution());
            sum.byName()
                    .forEach((name, amount) -> lines.computeIfAbsent(name, each -> new ArrayList<>())
                            .add(Chart.Point.at(period.time(), amount)));
        }
        Chart chart = Chart.overTime();
        lines.forEach(chart::line);
        return chart;
    }

    private static String histogram(Map<String, List<Double>> samples) {
        Chart chart = Chart.overNumbers();
        double low =
                samples.values().stream().mapToDouble(Collections::min).min().orElseThrow();
        double width = Math.max(
                        samples.values().stream()
                                        .mapToDouble(Collections::max)
                                        .max()
                                        .orElseThrow()
                                - low,
                        1e-9)
                / BINS;
        samples.forEach((name, values) -> {
            double[] shares = new double[BINS];
            values.forEach(value -> shares[Math.min((int) ((value - low) / width), BINS - 1)] += 100.0 / values.size());
            chart.line(
                    name,
                    IntStream.range(0, 2 * BINS)
                            .mapToObj(i -> new Chart.Point(low + width * Math.ceil(i / 2.0), shares[i / 2]))
                            .toList());
        });
        return chart.html();
    }
}
