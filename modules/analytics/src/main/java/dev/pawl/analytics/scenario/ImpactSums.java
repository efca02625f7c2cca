package dev.pawl.analytics.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Adds up trades' changes in value by book, for each of some shocks. */
final class ImpactSums {
    private final int shocks;
    private final SortedMap<Scope, Sums> books = new TreeMap<>();

    private static final class Sums {
        final double[] pnl;
        final int[] knocked;
        final int[] leftOut;

        Sums(int shocks) {
            pnl = new double[shocks];
            knocked = new int[shocks];
            leftOut = new int[shocks];
        }
    }

    ImpactSums(int shocks) {
        this.shocks = shocks;
    }

    /** {@code change} is NaN where the trade is left out. Both functions take a place in {@code indexes}. */
    void add(Scope scope, List<Integer> indexes, IntToDoubleFunction change, IntPredicate isKnocked) {
        Sums sums = books.computeIfAbsent(scope, each -> new Sums(shocks));
        for (int k = 0; k < indexes.size(); k++) {
            int shock = indexes.get(k);
            double amount = change.applyAsDouble(k);
            sums.pnl[shock] += Double.isNaN(amount) ? 0 : amount;
            sums.leftOut[shock] += Double.isNaN(amount) ? 1 : 0;
            sums.knocked[shock] += isKnocked.test(k) ? 1 : 0;
        }
    }

    /** For each book, and each currency that has several. */
    SortedMap<Scope, List<Impact>> totals() {
        SortedMap<Scope, List<Impact>> totals = new TreeMap<>();
        Map<String, List<List<Impact>>> byCurrency = new TreeMap<>();
        books.forEach((scope, sums) -> {
            List<Impact> impacts = IntStream.range(0, shocks)
                    .mapToObj(i -> new Impact(sums.pnl[i], sums.knocked[i], sums.leftOut[i]))
                    .toList();
            totals.put(scope, impacts);
            byCurrency
                    .computeIfAbsent(scope.currency(), each -> new ArrayList<>())
                    .add(impacts);
        });
        byCurrency.forEach((currency, parts) -> {
            if (parts.size() > 1) {
                totals.put(
                        new Scope(currency, null),
                        IntStream.range(0, shocks)
                                .mapToObj(i -> parts.stream()
                                        .map(part -> part.get(i))
                                        .reduce(Impact::plus)
                                        .orElseThrow())
                                .toList());
            }
        });
        return totals;
    }
}
