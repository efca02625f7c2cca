package dev.pawl.dashboard;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds the summary of all books, once for each version of the dashboard's state. Thread-safe. */
final class BookOverviews {
    private final DashboardState dashboard;
    private final Duration staleAfter;
    private @Nullable Overview last;

    /**
     * The books as they stand.
     *
     * @param version changes whenever anything that the API serves may have
     * @param clock event time
     * @param totals one for each currency
     * @param quotes of the symbols that live trades depend on
     * @param base all books in the base currency, if the risk monitor has one
     * @param alerts how many stand, by kind
     */
    public record Overview(
            long version,
            DashboardState.Link link,
            @Nullable Instant clock,
            int trades,
            long rejects,
            List<Line> books,
            List<Line> totals,
            List<LastPrices.Line> quotes,
            @Nullable Pnl base,
            Map<String, Long> alerts,
            long monitorLagSeconds) {}

    /**
     * A book in one currency, or with no {@code book} a currency's total.
     *
     * @param withoutClose how many books {@code day} leaves out, as they had no total by the last close
     * @param stale the symbols with stale quotes that its value rests on
     * @param lagSeconds how long it has been behind the market by the wall clock, if that is two seconds or more
     */
    public record Line(
            @Nullable String book,
            String currency,
            Instant time,
            double value,
            double paid,
            BookHistory.@Nullable Day day,
            int withoutClose,
            Greeks greeks,
            @Nullable DeskGreeks desk,
            int live,
            int pending,
            List<String> stale,
            long lagSeconds) {}

    BookOverviews(DashboardState dashboard, Duration staleAfter) {
        this.dashboard = dashboard;
        this.staleAfter = staleAfter;
    }

    synchronized Overview current() {
        long version = dashboard.version();
        if (last == null || last.version != version) {
            last = make(version);
        }
        return last;
    }

    /** The symbols whose quotes are stale, among those that live trades depend on. */
    Set<String> stale() {
        return current().quotes.stream()
                .filter(LastPrices.Line::stale)
                .map(LastPrices.Line::symbol)
                .collect(Collectors.toSet());
    }

    private Overview make(long version) {
        DashboardState.Link link = dashboard.link();
        SortedMap<String, LastPrices.Line> quotes = LastPrices.of(dashboard.mirror, staleAfter);
        List<DashboardState.BookStatus> statuses =
                dashboard.bookStatuses().stream().filter(BookOverviews::isInUse).toList();
        Map<String, List<DashboardState.BookStatus>> byCurrency = statuses.stream()
                .collect(Collectors.groupingBy(each -> each.total().currency(), TreeMap::new, Collectors.toList()));
        List<Line> totals = byCurrency.values().stream()
                .map(books -> sum(null, books, quotes))
                .toList();
        return new Overview(
                version,
                link,
                dashboard.mirror.clock().orElse(null),
                dashboard.valuations().size(),
                dashboard.rejects.count(),
                statuses.stream()
                        .map(each -> sum(each.total().book(), List.of(each), quotes))
                        .toList(),
                totals,
                quotes.values().stream()
                        .filter(quote -> totals.stream()
                                .anyMatch(total -> total.greeks.delta().containsKey(quote.symbol())))
                        .toList(),
                dashboard
                        .risk
                        .totals()
                        .filter(total -> total.converted() && total.book() == null)
                        .findFirst()
                        .orElse(null),
                dashboard
                        .risk
                        .standingAlerts()
                        .collect(Collectors.groupingBy(
                                alert -> TextValues.of(alert.kind()), TreeMap::new, Collectors.counting())),
                dashboard.risk.lagSeconds());
    }

    private static boolean isInUse(DashboardState.BookStatus book) {
        BookTotal total = book.total();
        return total.live() + total.pending() > 0
                || total.paid() != 0
                || (book.day() != null && book.day().pnl() != 0);
    }

    private static Line sum(
            @Nullable String name, List<DashboardState.BookStatus> books, Map<String, LastPrices.Line> quotes) {
        List<BookTotal> totals =
                books.stream().map(DashboardState.BookStatus::total).toList();
        List<BookHistory.Day> days = books.stream()
                .map(DashboardState.BookStatus::day)
                .filter(Objects::nonNull)
                .toList();
        Greeks.Sum sum = new Greeks.Sum();
        totals.forEach(total -> sum.add(1, total.greeks()));
        Greeks greeks = sum.total();
        // A book with no market updates is still current, but one that lags holds back the time of the sum.
        Instant time = books.stream()
                .filter(book -> book.lagSeconds() > 0)
                .map(book -> book.total().time())
                .min(Comparator.naturalOrder())
                .orElse(totals.stream()
                        .map(BookTotal::time)
                        .reduce(Years::later)
                        .orElseThrow());
        return new Line(
                name,
                totals.get(0).currency(),
                time,
                totals.stream().mapToDouble(BookTotal::value).sum(),
                totals.stream().mapToDouble(BookTotal::paid).sum(),
                days.stream().reduce(BookOverviews::plus).orElse(null),
                books.size() - days.size(),
                greeks,
                DeskGreeks.of(
                        greeks,
                        1,
                        symbol ->
                                quotes.containsKey(symbol) ? quotes.get(symbol).spot() : null),
                totals.stream().mapToInt(BookTotal::live).sum(),
                totals.stream().mapToInt(BookTotal::pending).sum(),
                greeks.delta().keySet().stream()
                        .filter(symbol ->
                                quotes.containsKey(symbol) && quotes.get(symbol).stale())
                        .toList(),
                books.stream()
                        .mapToLong(DashboardState.BookStatus::lagSeconds)
                        .max()
                        .orElseThrow());
    }

    private static BookHistory.Day plus(BookHistory.Day one, BookHistory.Day other) {
        return new BookHistory.Day(
                one.pnl() + other.pnl(),
                Years.later(one.since(), other.since()),
                one.edits() + other.edits(),
                one.pendingThen() + other.pendingThen());
    }
}
