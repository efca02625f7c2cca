package dev.pawl.cli.risk;

import dev.pawl.cli.support.ResultTables;
import dev.pawl.cli.support.TextTable;
import dev.pawl.core.Shard;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.Quote;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Prints bucketed risk in traders' units. A surface's vega is a grid of expiries and bands of strike. */
final class RiskTables {
    static final String UNITS =
            "Vega is per vol point, by strike as a share of the spot. Rho and yield are per 1%, correlation per 0.01, and the rest per 1.00.";

    /** The upper ends of the bands of strike, in percent of the spot. */
    private static final List<Integer> BANDS = List.of(70, 80, 90, 97, 103, 110, 120, 130);

    private RiskTables() {}

    static void print(BucketedRisk risk, Shard shard, PrintWriter out) {
        double unit = switch (risk.measure()) {
            case VEGA, RHO, YIELD, CORRELATION -> 0.01;
            case DIVIDEND, CROSS_GAMMA, FX -> 1;
        };
        out.println();
        out.println(TextTable.printable((risk.tradeId() != null ? risk.tradeId() : risk.book()) + ": "
                + ResultTables.word(risk.measure()) + " in " + risk.factor() + ", "
                + TextTable.number(unit * risk.total(), risk.measure() == BucketedRisk.Measure.CROSS_GAMMA ? 4 : 2)
                + " " + risk.currency()));
        Quote quote = shard.storedMarket().quote(risk.factor(), shard.clock());
        if (quote != null && risk.buckets().stream().anyMatch(bucket -> bucket.strike() != null)) {
            grid(risk, quote.spot(), unit).print(out);
        } else if (risk.buckets().stream().anyMatch(bucket -> bucket.date() != null)) {
            TextTable table = new TextTable("date", ">value");
            risk.buckets()
                    .forEach(bucket -> table.row(
                            Objects.toString(bucket.date(), "all"), TextTable.number(unit * bucket.value(), 2)));
            table.print(out);
        }
    }

    private static TextTable grid(BucketedRisk risk, double spot, double unit) {
        List<String> headings = new ArrayList<>(List.of("expiry", ">under " + BANDS.get(0)));
        IntStream.range(1, BANDS.size()).forEach(i -> headings.add(">" + BANDS.get(i - 1) + "-" + BANDS.get(i)));
        headings.addAll(List.of(">over " + BANDS.get(BANDS.size() - 1), ">all"));
        Map<String, double[]> rows = new LinkedHashMap<>();
        for (BucketedRisk.Bucket bucket : risk.buckets()) {
            double share = 100 * Objects.requireNonNullElse(bucket.strike(), spot) / spot;
            double[] row =
                    rows.computeIfAbsent(Objects.toString(bucket.date(), "all"), date -> new double[BANDS.size() + 2]);
            row[(int) BANDS.stream().filter(top -> top <= share).count()] += bucket.value();
            row[row.length - 1] += bucket.value();
        }
        TextTable table = new TextTable(headings.toArray(String[]::new));
        rows.forEach((date, row) -> table.row(Stream.concat(
                        Stream.of(date),
                        Arrays.stream(row).mapToObj(value -> value == 0 ? "" : TextTable.number(unit * value, 2)))
                .toArray(String[]::new)));
        return table;
    }
}
