package dev.pawl.dashboard;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The trade blotter. It is sorted and filtered on the server, so a browser holds only the visible rows. Thread-safe.
 */
final class Blotter {
    private final DashboardState dashboard;
    private final BookOverviews overviews;
    private final QueryCache<BlotterQuery, Order> orders;
    private final UpcomingDates upcoming;

    /**
     * One trade. All but {@code price} is for the whole position.
     *
     * @param cash what it has paid so far
     * @param sinceClose as the risk monitor last published it
     * @param lastDate of a live trade
     * @param stale whether it was valued on a stale quote
     */
    public record Row(
            String tradeId,
            String book,
            String kind,
            List<String> underlyings,
            String terms,
            Status status,
            @Nullable String reason,
            String currency,
            double quantity,
            @Nullable Double price,
            @Nullable Double value,
            double cash,
            @Nullable Double sinceTrade,
            @Nullable Double sinceClose,
            @Nullable Instant lastDate,
            @Nullable DeskGreeks desk,
            boolean knocked,
            boolean actNow,
            boolean stale,
            Instant time) {}

    /**
     * Some rows of those that match.
     *
     * @param version of the dashboard's state when the trades were chosen and sorted; their figures are the latest
     * @param kinds of all trades, matching or not
     * @param totals of all that match, one for each currency, as they stood when they were sorted
     */
    public record Page(
            long version, int matching, int offset, List<Row> rows, List<String> kinds, List<BlotterTotal> totals) {}

    private record Order(long version, List<String> ids, List<String> kinds, List<BlotterTotal> totals) {}

    private record Key(@Nullable Double number, String text, String id) {}

    Blotter(DashboardState dashboard, BookOverviews overviews) {
        this.dashboard = dashboard;
        this.overviews = overviews;
        orders = new QueryCache<>(dashboard, this::sort);
        upcoming = new UpcomingDates(dashboard.mirror);
    }

    /** With {@code held}, the trades keep the places that they last had, so that none jumps while a reader scrolls. */
    Page page(BlotterQuery query, int offset, int limit, boolean held) {
        Order order = orders.get(query, held);
        int from = Math.min(offset, order.ids.size());
        Set<String> stale = overviews.stale();
        List<Valuation> shown = valuations(order.ids.subList(from, Math.min(from + limit, order.ids.size())))
                .toList();
        Map<String, Instant> lastDates = lastDates(shown);
        List<Row> rows = shown.stream()
                .map(valuation -> row(valuation, stale, lastDates))
                .toList();
        return new Page(order.version, order.ids.size(), from, rows, order.kinds, order.totals);
    }

    /** The valuations of every matching trade, in order. */
    Stream<Valuation> all(BlotterQuery query) {
        return valuations(sort(query).ids);
    }

    private Stream<Valuation> valuations(List<String> ids) {
        return ids.stream().map(dashboard::valuation).filter(Objects::nonNull);
    }

    private Order sort(BlotterQuery query) {
        long version = dashboard.version();
        Predicate<Row> wanted = query.filter();
        Set<String> kinds = new HashSet<>();
        List<Key> keys = new ArrayList<>();
        SortedMap<String, BlotterTotal> totals = new TreeMap<>();
        Map<String, Instant> lastDates =
                query.sort() == BlotterQuery.Sort.LAST ? lastDates(dashboard.valuations()) : Map.of();
        for (Valuation valuation : dashboard.valuations()) {
            kinds.add(valuation.kind());
            Row row = row(valuation, Set.of(), lastDates);
            if (wanted.test(row)) {
                totals.merge(row.currency(), totalOf(row), BlotterTotal::plus);
                keys.add(new Key(query.sort().number(row), query.sort().text(row), row.tradeId()));
            }
        }
        Comparator<Double> numbers = query.descending() ? Comparator.reverseOrder() : Comparator.naturalOrder();
        Comparator<String> texts = Blotter::compareNaturally;
        keys.sort(Comparator.comparing(Key::number, Comparator.nullsLast(numbers))
                .thenComparing(Key::text, query.descending() ? texts.reversed() : texts)
                .thenComparing(Key::id, texts));
        return new Order(
                version,
                keys.stream().map(Key::id).toList(),
                kinds.stream().sorted().toList(),
                List.copyOf(totals.values()));
    }

    private Map<String, Instant> lastDates(Collection<Valuation> trades) {
        Map<String, Instant> dates = new HashMap<>();
        synchronized (upcoming) {
            upcoming.open();
            for (Valuation trade : trades) {
                StateMirror.Booked booked =
                        trade.status() == Status.LIVE ? dashboard.mirror.trade(trade.tradeId()) : null;
                UpcomingDates.Upcoming ahead = booked == null ? null : upcoming.of(booked.facts);
                if (ahead != null) {
                    ahead.claim().lastDate().ifPresent(date -> dates.put(trade.tradeId(), date));
                }
            }
        }
        return dates;
    }

    private static BlotterTotal totalOf(Row row) {
        return new BlotterTotal(
                row.currency,
                row.value,
                row.cash,
                row.sinceTrade,
                row.sinceClose,
                row.desk,
                row.status == Status.PENDING ? 1 : 0);
    }

    private Row row(Valuation valuation, Set<String> stale, Map<String, Instant> lastDates) {
        Pnl pnl = dashboard.risk.ofTrade(valuation.tradeId());
        StateMirror.Booked booked = dashboard.mirror.trade(valuation.tradeId());
        Map<String, Quote> quotes = valuation.quotes();
        Greeks greeks = valuation.status() == Status.LIVE ? valuation.greeks() : null;
        return new Row(
                valuation.tradeId(),
                valuation.book(),
                valuation.kind(),
                booked == null
                        ? List.copyOf(quotes.keySet())
                        : booked.facts.product().underlyings(),
                booked == null ? "" : booked.summary(),
                valuation.status(),
                valuation.reason(),
                valuation.currency(),
                valuation.quantity(),
                valuation.price(),
                valuation.value(),
                valuation.paid() * valuation.quantity(),
                valuation.pnl(),
                pnl == null ? null : pnl.sinceClose(),
                lastDates.get(valuation.tradeId()),
                greeks == null
                        ? null
                        : DeskGreeks.of(
                                greeks,
                                valuation.quantity(),
                                symbol -> quotes.containsKey(symbol)
                                        ? quotes.get(symbol).spot()
                                        : null),
                isSet(valuation, "knocked"),
                isSet(valuation, "actNow"),
                !stale.isEmpty() && !Collections.disjoint(stale, quotes.keySet()),
                valuation.time());
    }

    static boolean isSet(Valuation valuation, String flag) {
        return valuation.state().get(flag) instanceof StateValue.Flag it && it.value();
    }

    /** Puts T9 before T10: where two texts first differ, the longer run of digits is the greater. */
    static int compareNaturally(String one, String other) {
        int common = 0;
        int shorter = Math.min(one.length(), other.length());
        while (common < shorter && one.charAt(common) == other.charAt(common)) {
            common++;
        }
        int digits = digitsAt(one, common);
        int others = digitsAt(other, common);
        boolean inNumber = (digits > 0 && others > 0) || (common > 0 && digitsAt(one, common - 1) > 0);
        return inNumber && digits != others ? digits - others : one.compareTo(other);
    }

    private static int digitsAt(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - start;
    }
}
