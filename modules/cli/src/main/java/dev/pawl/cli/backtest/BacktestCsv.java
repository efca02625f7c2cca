package dev.pawl.cli.backtest;

import dev.pawl.analytics.backtest.Backtest;
import dev.pawl.analytics.backtest.Distribution;
import dev.pawl.analytics.backtest.HedgeResult;
import dev.pawl.codec.CsvResults;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes a backtest as CSV: a row for each hedge and period, or over simulated paths for each hedge and path. */
final class BacktestCsv {
    private BacktestCsv() {}

    static void write(Backtest.Simulated result, OutputStream out) {
        String currency = result.firstPath().currency();
        try (CsvResults csv = new CsvResults(out)) {
            if (result.distributions().isEmpty()) {
                result.firstPath().hedges().forEach(hedge -> writePeriods(hedge, currency, csv));
            }
            result.distributions().forEach(paths -> writePaths(paths, currency, csv));
        }
    }

    private static void writePeriods(HedgeResult hedge, String currency, CsvResults csv) {
        for (HedgeResult.Period period : hedge.periods()) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("hedge", hedge.hedge());
            row.put("time", period.time());
            row.put("currency", currency);
            row.put("pnl", period.pnl());
            row.put("cumulative", period.cumulative());
            row.put("drawdown", period.drawdown());
            row.putAll(period.attribution().byName());
            csv.writeValues(row);
        }
    }

    private static void writePaths(Distribution paths, String currency, CsvResults csv) {
        for (int i = 0; i < paths.paths(); i++) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("hedge", paths.hedge());
            row.put("path", i + 1);
            row.put("currency", currency);
            row.put("pnl", paths.pnls().get(i));
            csv.writeValues(row);
        }
    }
}
