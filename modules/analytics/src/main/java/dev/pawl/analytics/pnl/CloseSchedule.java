package dev.pawl.analytics.pnl;

import dev.pawl.analytics.scenario.Scope;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** Finds when books close. A book's day in one currency ends when the last of its exchanges that was open has closed. */
final class CloseSchedule {
    private CloseSchedule() {}

    /**
     * The closes that an entry makes due, each with its books and their dates. Those over four days after the clock
     * are left out, since no price would be fresh enough for them.
     */
    static SortedMap<Instant, Map<Scope, LocalDate>> dueBy(
            Entry entry, List<TradeOutlook> trades, StoredMarket market) {
        Map<Scope, Set<String>> symbols = new HashMap<>();
        trades.forEach(trade -> symbols.computeIfAbsent(
                        new Scope(trade.currency(), trade.facts().book()), scope -> new HashSet<>())
                .addAll(trade.facts().product().underlyings()));
        Instant last = Collections.min(List.of(
                entry.time().minusNanos(entry.event() instanceof Clock ? 0 : 1),
                market.clock().plus(Limits.STALE)));
        LocalDate today = TradingCalendar.DEFAULT.dateOf(market.clock());
        SortedMap<Instant, Map<Scope, LocalDate>> closes = new TreeMap<>();
        today.minusDays(1)
                .datesUntil(today.plusDays(Limits.STALE.toDays() + 2))
                .forEach(date -> symbols.forEach((scope, own) -> own.stream()
                        .map(market::calendar)
                        .filter(calendar -> calendar.isBusinessDay(date))
                        .map(calendar -> calendar.closeOn(date))
                        .max(Comparator.naturalOrder())
                        .filter(close -> !market.isDue(close) && !close.isAfter(last))
                        .ifPresent(close -> closes.computeIfAbsent(close, each -> new TreeMap<>())
                                .put(scope, date))));
        return closes;
    }
}
