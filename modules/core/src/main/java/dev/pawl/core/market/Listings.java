package dev.pawl.core.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Split;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** How each kind of news changes a symbol's slow-moving data. */
final class Listings {
    private Listings() {}

    static Fact.Listing after(Fact.Listing old, SymbolEvent event, Entry entry, Ticker ticker, Instant clock) {
        TradingCalendar calendar = ticker.calendar();
        List<TradingCalendar.Hours> hours = old.earlierHours();
        Instant forecastAt = old.forecastAt();
        Underlying description = old.description();
        VolSurface vols = old.vols();
        double carry = old.yield();
        RateCurve yields = old.yieldCurve();
        List<Dividend> dividends = old.dividends();
        List<Fact.SplitDone> splits = old.splits();
        if (event instanceof Underlying underlying) {
            description = keepingPastHolidays(underlying, calendar, entry.time());
            hours = hoursBefore(underlying, ticker, entry.time());
        } else if (event instanceof Volatility volatility) {
            vols = surface(volatility, entry.time(), calendar);
        } else if (event instanceof Dividends forecast) {
            carry = forecast.yield();
            yields = forecast.toCurve(entry.time(), calendar);
            forecastAt = entry.time();
            dividends = replaced(dividends, forecast, calendar.dateOf(entry.time()));
        } else if (event instanceof Split split) {
            Check.that(
                    splits.isEmpty() || !splits.get(splits.size() - 1).time().isAfter(entry.time()),
                    "time",
                    "must not be before the symbol's last split");
            ShareSplit change = new ShareSplit(split.symbol(), split.ratio());
            // Data quoted after a split that is reported late is already in the new shares.
            vols = vols == null || vols.asOf().isAfter(entry.time()) ? vols : vols.after(change);
            dividends = forecastAt != null && forecastAt.isAfter(entry.time())
                    ? dividends
                    : dividends.stream()
                            .map(each -> new Dividend(each.exDate(), change.perShare(each.cash()), each.fraction()))
                            .toList();
            splits = Stream.concat(
                            splits.stream(),
                            Stream.of(new Fact.SplitDone(entry.time(), entry.sequence(), split.ratio())))
                    .toList();
        }
        return new Fact.Listing(
                old.symbol(), clock, description, vols, carry, dividends, splits, hours, forecastAt, yields);
    }

    /** Next year's list of holidays must not turn last year's into business days. */
    private static Underlying keepingPastHolidays(Underlying next, TradingCalendar old, Instant time) {
        LocalDate today = old.dateOf(time);
        NavigableSet<LocalDate> holidays = new TreeSet<>(next.holidays());
        old.holidays().stream().filter(date -> date.isBefore(today)).forEach(holidays::add);
        while (holidays.size() > Limits.LIST_LENGTH) {
            holidays.pollFirst();
        }
        return new Underlying(
                next.time(),
                next.id(),
                next.symbol(),
                next.currency(),
                next.zone(),
                next.close(),
                List.copyOf(holidays),
                next.future());
    }

    /** Once a symbol has ticked, the closes that have passed stay where they were. */
    private static List<TradingCalendar.Hours> hoursBefore(Underlying next, Ticker ticker, Instant time) {
        TradingCalendar old = ticker.calendar();
        LocalDate lastClosed = old.sessionOf(time).minusDays(1);
        boolean same = old.zone().equals(next.zone()) && old.close().equals(next.close());
        if (same
                || ticker.history().last() == null
                || old.earlier().stream().anyMatch(hours -> !hours.until().isBefore(lastClosed))) {
            return old.earlier();
        }
        return Stream.concat(
                        old.earlier().stream(),
                        Stream.of(new TradingCalendar.Hours(lastClosed, old.zone(), old.close())))
                .toList();
    }

    /** A dip in variance is repaired where a trade reads it. One in a term structure that noise cannot explain is a typo. */
    private static VolSurface surface(Volatility volatility, Instant time, TradingCalendar calendar) {
        VolSurface surface = volatility.toSurface(time, calendar);
        List<VolSurface.Smile> points = volatility.term().isEmpty() ? List.of() : surface.smiles();
        for (int i = 1; i < points.size(); i++) {
            Check.that(
                    totalVariance(points.get(i), time) >= totalVariance(points.get(i - 1), time) / 3,
                    "term",
                    "total variance falls by over two thirds from "
                            + points.get(i - 1).date() + " to " + points.get(i).date());
        }
        return surface;
    }

    private static double totalVariance(VolSurface.Smile point, Instant asOf) {
        return Math.pow(point.vols().get(0), 2) * Years.between(asOf, point.date());
    }

    private static List<Dividend> replaced(List<Dividend> old, Dividends forecast, LocalDate today) {
        NavigableMap<LocalDate, Dividend> byDate = new TreeMap<>();
        old.stream().filter(each -> !each.exDate().isAfter(today)).forEach(each -> byDate.put(each.exDate(), each));
        forecast.discrete().forEach(each -> byDate.put(each.exDate(), each));
        byDate.values().removeIf(each -> each.cash() + each.fraction() == 0);
        while (byDate.headMap(today, true).size() > History.SESSIONS) {
            byDate.pollFirstEntry();
        }
        return List.copyOf(byDate.values());
    }
}
