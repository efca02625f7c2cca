package dev.pawl.dashboard;

import dev.pawl.analytics.risk.DiaryLine;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.core.StoredMarket;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.TradeDiary;
import dev.pawl.domain.time.TradingCalendar;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The API's routes over the risk monitor's results. None prices anything. */
final class RiskApi {
    private static final int MAX_ROWS = 1_000;
    private static final int MOVERS = 10;
    private static final int MAX_DAYS = 36_500;

    private final DashboardState dashboard;
    private final RiskResults results;

    /** Every total. {@code movers} are the trades that have made or lost most since the close, in their own currencies */
    public record PnlPage(List<Pnl> totals, List<Pnl> movers) {}

    /**
     * Bucketed risk.
     *
     * @param curves by date, summed over strikes and over the books asked for
     * @param vega one underlying's, by date and strike
     */
    public record RiskPage(
            List<Curve> curves, List<Curve> vega, @Nullable Instant time, int pending) {}

    /** A sensitivity to each point of one factor. */
    public record Curve(
            BucketedRisk.Measure measure,
            String factor,
            String currency,
            double total,
            List<BucketedRisk.Bucket> buckets) {}

    /** Of the alerts that stand, limits come first, and then the newest */
    public record AlertPage(int count, List<Alert> standing, List<Alert> recent) {}

    /** One day's marks of books, and of the trades that have been restated. */
    public record MarkPage(
            List<LocalDate> dates, @Nullable LocalDate date, List<ClosingMark> books, List<ClosingMark> restated) {}

    /** Coming dates. {@code days} has the counts and known cash of all the lines, not only of those given */
    public record DiaryPage(int count, List<DiaryLine> lines, List<DiaryDay> days) {}

    /** A day in UTC. {@code cash} is by currency. */
    public record DiaryDay(LocalDate date, Map<String, Integer> counts, Map<String, Double> cash) {}

    RiskApi(DashboardState dashboard) {
        this.dashboard = dashboard;
        results = dashboard.risk;
    }

    Map<String, Function<Context, Object>> paths() {
        return Map.of(
                "/api/pnl",
                this::pnl,
                "/api/risk",
                this::risk,
                "/api/alerts",
                this::alerts,
                "/api/marks",
                this::marks,
                "/api/diary",
                this::diary);
    }

    /** A day's marks, each book's before its trades'. */
    Stream<ClosingMark> marksToDownload(Context request) {
        LocalDate date = dateOf(new QueryParameters(request, "date"));
        return date == null ? Stream.empty() : inOrder(results.marks(date));
    }

    private Object pnl(Context request) {
        String book = new QueryParameters(request, "book").text("book");
        return new PnlPage(
                results.totals().toList(),
                results.trades()
                        .filter(trade -> (book == null || book.equals(trade.book())) && sizeOf(trade) > 0)
                        .sorted(Comparator.comparingDouble(RiskApi::sizeOf)
                                .reversed()
                                .thenComparing(Pnl::key))
                        .limit(MOVERS)
                        .toList());
    }

    private Object risk(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "symbol");
        String book = query.text("book");
        String symbol = query.text("symbol");
        List<BucketedRisk> risks = results.risks()
                .filter(risk -> book == null || book.equals(risk.book()))
                .toList();
        Map<List<String>, Integer> pending = new HashMap<>();
        risks.forEach(risk -> pending.put(List.of(risk.book(), risk.currency()), risk.pending()));
        return new RiskPage(
                sum(risks.stream(), false),
                sum(
                        risks.stream()
                                .filter(risk -> risk.measure() == BucketedRisk.Measure.VEGA
                                        && risk.factor().equals(symbol)),
                        true),
                risks.stream()
                        .map(BucketedRisk::time)
                        .min(Comparator.naturalOrder())
                        .orElse(null),
                pending.values().stream().mapToInt(Integer::intValue).sum());
    }

    private Object alerts(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "limit");
        String book = query.text("book");
        int limit = query.integer("limit", 100, RecentItems.KEPT);
        Predicate<Alert> wanted = alert -> book == null || alert.book() == null || book.equals(alert.book());
        List<Alert> standing = results.standingAlerts()
                .filter(wanted)
                .sorted(Comparator.comparing((Alert alert) -> alert.kind() != Alert.Kind.LIMIT)
                        .thenComparing(alert -> alert.kind() != Alert.Kind.STALE_SPOT)
                        .thenComparing(Alert::sequence, Comparator.reverseOrder())
                        .thenComparing(Alert::key))
                .toList();
        return new AlertPage(
                standing.size(),
                standing.stream().limit(limit).toList(),
                results.recentAlerts.newestFirst(RecentItems.KEPT).stream()
                        .filter(wanted)
                        .limit(limit)
                        .toList());
    }

    private Object marks(Context request) {
        LocalDate date = dateOf(new QueryParameters(request, "date"));
        List<ClosingMark> marks = date == null ? List.of() : results.marks(date).toList();
        return new MarkPage(
                results.markDates(),
                date,
                inOrder(marks.stream().filter(mark -> mark.tradeId() == null)).toList(),
                inOrder(marks.stream().filter(mark -> mark.tradeId() != null && mark.restated()))
                        .limit(100)
                        .toList());
    }

    private Object diary(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "days", "limit");
        String book = query.text("book");
        int limit = query.integer("limit", 100, MAX_ROWS);
        Instant until = dashboard
                .mirror
                .clock()
                .orElse(StoredMarket.LONG_AGO)
                .plus(Duration.ofDays(query.integer("days", 14, MAX_DAYS)));
        List<DiaryLine> lines = DiaryLine.of(
                results.diaries()
                        .filter(diary -> book == null || book.equals(diary.book()))
                        .map(diary -> diary.upTo(until))
                        .filter(diary -> !diary.items().isEmpty())
                        .sorted(Comparator.comparing(TradeDiary::tradeId, Blotter::compareNaturally)),
                this::productOf);
        SortedMap<LocalDate, DiaryDay> days = new TreeMap<>();
        for (DiaryLine line : lines) {
            DiaryDay day = days.computeIfAbsent(
                    TradingCalendar.DEFAULT.dateOf(line.time()),
                    date -> new DiaryDay(date, new TreeMap<>(), new TreeMap<>()));
            day.counts.merge(TextValues.of(line.kind()), 1, Integer::sum);
            if (line.kind() == TradeDiary.Kind.CASH && line.amount() != null) {
                day.cash.merge(line.currency(), line.amount(), Double::sum);
            }
        }
        return new DiaryPage(lines.size(), lines.stream().limit(limit).toList(), List.copyOf(days.values()));
    }

    private String productOf(String tradeId) {
        StateMirror.Booked booked = dashboard.mirror.trade(tradeId);
        return booked == null
                ? ""
                : String.join(", ", booked.facts.product().underlyings()) + " "
                        + booked.facts.product().kind() + " " + booked.summary();
    }

    private @Nullable LocalDate dateOf(QueryParameters query) {
        String given = query.text("date");
        Optional<LocalDate> found = results.markDates().stream()
                .filter(date -> given == null || date.toString().equals(given))
                .findFirst();
        if (given != null && found.isEmpty()) {
            throw new RequestRefusedException(
                    404, "the dashboard holds no marks of " + given + "; older ones are on the marks topic");
        }
        return found.orElse(null);
    }

    private static Stream<ClosingMark> inOrder(Stream<ClosingMark> marks) {
        return marks.sorted(Comparator.comparing(ClosingMark::book)
                .thenComparing(ClosingMark::currency)
                .thenComparing(mark -> Objects.toString(mark.tradeId(), ""), Blotter::compareNaturally));
    }

    private static double sizeOf(Pnl trade) {
        Double change = trade.sinceClose();
        return change == null ? 0 : Math.abs(change);
    }

    private static List<Curve> sum(Stream<BucketedRisk> risks, boolean byStrike) {
        // A key has a value or total of zero.
        Map<Curve, Map<BucketedRisk.Bucket, Double>> sums = new TreeMap<>(Comparator.comparing(Curve::measure)
                .thenComparing(Curve::factor, Blotter::compareNaturally)
                .thenComparing(Curve::currency));
        risks.forEach(risk -> {
            Map<BucketedRisk.Bucket, Double> buckets = sums.computeIfAbsent(
                    new Curve(risk.measure(), risk.factor(), risk.currency(), 0, List.of()),
                    key -> new LinkedHashMap<>());
            risk.buckets()
                    .forEach(bucket -> buckets.merge(
                            new BucketedRisk.Bucket(bucket.date(), byStrike ? bucket.strike() : null, 0),
                            bucket.value(),
                            Double::sum));
        });
        List<Curve> curves = new ArrayList<>();
        sums.forEach((key, buckets) -> curves.add(new Curve(
                key.measure,
                key.factor,
                key.currency,
                buckets.values().stream().mapToDouble(Double::doubleValue).sum(),
                buckets.entrySet().stream()
                        .map(each -> new BucketedRisk.Bucket(
                                each.getKey().date(), each.getKey().strike(), each.getValue()))
                        .toList())));
        return curves;
    }
}
