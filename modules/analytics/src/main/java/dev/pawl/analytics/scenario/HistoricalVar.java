package dev.pawl.analytics.scenario;

import dev.pawl.domain.Check;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.Limits;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Value at risk and expected shortfall by historical simulation: each past move of the closes is applied to today's
 * spots, all symbols together, and the trades are priced again in full. Vols and rates stay as they are.
 *
 * @param confidence such as 0.99
 * @param window how many of the latest moves to use
 * @param horizon the business days that each move spans; moves of several days overlap
 */
public record HistoricalVar(double confidence, int window, int horizon) {
    public static final HistoricalVar DEFAULT = new HistoricalVar(0.99, 250, 1);

    /** In calendar days, from one close to the next. */
    private static final int LONGEST_BREAK = 7;

    private record Span(LocalDate from, LocalDate to) {}

    /**
     * The figures of a run.
     *
     * @param moves how many were used, which is fewer than the window if the history is shorter
     * @param from the first close used
     * @param withoutHistory symbols with too few closes; the trades on them are left out
     */
    public record Report(
            HistoricalVar method,
            int moves,
            LocalDate from,
            LocalDate to,
            List<String> withoutHistory,
            List<Risk> risks) {}

    /**
     * One scope's figures. A loss is positive.
     *
     * @param valueAtRisk with n moves, the k-th worst loss, k being n(1 - confidence) rounded up
     * @param expectedShortfall the mean of the worst n(1 - confidence) losses, the last one counting in part
     * @param leftOut the most trades that any move left out
     */
    public record Risk(
            Scope scope,
            double valueAtRisk,
            double expectedShortfall,
            double worstLoss,
            LocalDate worstDate,
            int leftOut) {}

    public HistoricalVar {
        Check.that(confidence >= 0.5 && confidence <= 0.9999, "confidence", "must be from 50% to 99.99%");
        Check.that(window >= 1 && window <= Limits.LIST_LENGTH, "window", "must be from 1 to " + Limits.LIST_LENGTH);
        Check.that(horizon >= 1 && horizon <= 250, "horizon", "must be from 1 to 250 days");
        Check.that(
                window >= fewestMoves(confidence),
                "window",
                "must be at least " + fewestMoves(confidence) + " at this confidence, or the tail is empty");
    }

    /** Throws an {@link InvalidInputException} if the history is too short to reach the tail. */
    public Report run(Revaluation trades, Closes closes) {
        int needed = fewestMoves(confidence) + horizon;
        Map<Boolean, List<String>> enough = trades.symbols().stream()
                .collect(Collectors.partitioningBy(symbol -> closes.of(symbol).size() >= needed));
        List<String> symbols = enough.getOrDefault(true, List.of());
        List<Span> known = spans(sharedDates(symbols.isEmpty() ? trades.symbols() : symbols, closes));
        Check.that(
                known.size() >= fewestMoves(confidence),
                "history",
                "this confidence needs " + fewestMoves(confidence)
                        + " moves of the daily closes, on dates that the underlyings share, but there are "
                        + known.size());
        List<Span> spans = known.subList(Math.max(known.size() - window, 0), known.size());
        List<LocalDate> ends = spans.stream().map(Span::to).toList();
        List<Shock> shocks = spans.stream()
                .map(span -> move(symbols, closes, span.from, span.to))
                .toList();
        List<Risk> risks = trades.under(shocks, Set.copyOf(symbols)).entrySet().stream()
                .map(each -> risk(each.getKey(), each.getValue(), ends))
                .toList();
        return new Report(
                this,
                ends.size(),
                spans.get(0).from,
                ends.get(ends.size() - 1),
                enough.getOrDefault(false, List.of()),
                risks);
    }

    /** A hole in the history is not a day's move, so no span crosses one. */
    private List<Span> spans(List<LocalDate> dates) {
        List<Span> spans = new ArrayList<>();
        int unbrokenFrom = 0;
        for (int i = 1; i < dates.size(); i++) {
            if (dates.get(i).isAfter(dates.get(i - 1).plusDays(LONGEST_BREAK))) {
                unbrokenFrom = i;
            } else if (i - horizon >= unbrokenFrom) {
                spans.add(new Span(dates.get(i - horizon), dates.get(i)));
            }
        }
        return spans;
    }

    private Risk risk(Scope scope, List<Impact> impacts, List<LocalDate> dates) {
        List<Integer> worstFirst = IntStream.range(0, impacts.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> impacts.get(i).pnl()))
                .toList();
        double[] losses =
                worstFirst.stream().mapToDouble(i -> 0 - impacts.get(i).pnl()).toArray();
        double tail = Decimals.times(losses.length, Decimals.minus(1, confidence));
        int count = (int) Math.ceil(tail);
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.min(tail - i, 1) * losses[i];
        }
        return new Risk(
                scope,
                losses[count - 1],
                sum / tail,
                losses[0],
                dates.get(worstFirst.get(0)),
                impacts.stream().mapToInt(Impact::leftOut).max().orElseThrow());
    }

    private static int fewestMoves(double confidence) {
        return (int) Math.ceil(Decimals.over(1, Decimals.minus(1, confidence)));
    }

    private static List<LocalDate> sharedDates(Collection<String> symbols, Closes closes) {
        return symbols.stream()
                .limit(1)
                .flatMap(first -> closes.of(first).keySet().stream())
                .filter(date ->
                        symbols.stream().allMatch(symbol -> closes.of(symbol).containsKey(date)))
                .toList();
    }

    private static Shock move(List<String> symbols, Closes closes, LocalDate from, LocalDate to) {
        Map<String, Double> returns = new HashMap<>();
        for (String symbol : symbols) {
            Map<LocalDate, Double> prices = closes.of(symbol);
            returns.put(symbol, Objects.requireNonNull(prices.get(to)) / Objects.requireNonNull(prices.get(from)) - 1);
        }
        return new Shock(to.toString(), new Shock.Move(0, returns), Shock.Move.of(0), 0);
    }
}
