package dev.pawl.core.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Applies market events to a symbol's listing: its description, vols, yield, dividends and share adjustments. */
final class ListingUpdates {
    private ListingUpdates() {}

    /** The listing after a new description, model, vol quote or dividend forecast. */
    static Fact.Listing after(SymbolEvent event, Instant time, SymbolData data, Instant clock) {
        Fact.Listing old = data.listing();
        TradingCalendar calendar = data.calendar();
        List<TradingCalendar.Hours> hours = old.earlierHours();
        Instant forecastAt = old.forecastAt();
        Underlying description = old.description();
        VolSurface vols = old.vols();
        double carry = old.yield();
        RateCurve yields = old.yieldCurve();
        List<Forecast> dividends = Forecast.of(old);
        ModelChoice model = old.model();
        if (event instanceof ModelChoice choice) {
            model = choice;
        } else if (event instanceof Underlying underlying) {
            description = keepingPastDays(underlying, old.symbol(), calendar, time);
            hours = hoursBefore(underlying.calendar(), data, time);
        } else if (event instanceof Volatility volatility) {
            vols = surface(volatility, time, calendar);
        } else if (event instanceof Dividends more && more.adds()) {
            dividends = replaced(dividends, restated(more, time, data.shares()), LocalDate.MAX);
        } else if (event instanceof Dividends forecast) {
            carry = forecast.yield();
            yields = forecast.toCurve(time, calendar);
            forecastAt = time;
            dividends = replaced(dividends, restated(forecast, time, data.shares()), calendar.dateOf(time));
        }
        return new Fact.Listing(
                old.symbol(),
                clock,
                description,
                vols,
                carry,
                Forecast.dividends(dividends),
                old.adjustments(),
                hours,
                forecastAt,
                yields,
                Forecast.times(dividends),
                model);
    }

    /**
     * The listing with its adjustments replaced by {@code all}, and with {@code change} applied to the vols and
     * dividends quoted up to {@code time}. Later quotes are already in the new shares, even if the action was reported
     * late.
     */
    static Fact.Listing adjusted(
            Fact.Listing old,
            List<Fact.Adjustment> all,
            Instant time,
            ShareSplit change,
            boolean isSplit,
            Instant clock) {
        VolSurface vols = old.vols();
        List<Forecast> dividends = Forecast.of(old).stream()
                .map(each -> isSplit && !each.time.isAfter(time)
                        ? each.withCash(change.perShare(each.dividend.cash()))
                        : each)
                .toList();
        return new Fact.Listing(
                old.symbol(),
                clock,
                old.description(),
                vols == null || vols.asOf().isAfter(time) ? vols : vols.after(change),
                old.yield(),
                Forecast.dividends(dividends),
                all,
                old.earlierHours(),
                old.forecastAt(),
                old.yieldCurve(),
                Forecast.times(dividends),
                old.model());
    }

    /** A renamed symbol's listing under its new name. Newer data already received under that name takes precedence. */
    static Fact.Listing merged(Fact.Listing old, Fact.Listing next, TradingCalendar calendar, Instant clock) {
        Underlying given = next.description();
        Underlying kept = old.description();
        Instant forecastAt = next.forecastAt();
        boolean hasForecast =
                forecastAt != null && (old.forecastAt() == null || !forecastAt.isBefore(old.forecastAt()));
        Fact.Listing carry = hasForecast ? next : old;
        List<Forecast> dividends = hasForecast && forecastAt != null
                ? replaced(Forecast.of(old), Forecast.of(next), calendar.dateOf(forecastAt))
                : Forecast.of(old);
        boolean hasVols = next.vols() != null
                && (old.vols() == null
                        || !next.vols().asOf().isBefore(old.vols().asOf()));
        return new Fact.Listing(
                next.symbol(),
                clock,
                given != null
                        ? keepingPastDays(
                                given, next.symbol(), calendar, given.time().on(calendar))
                        : kept == null ? null : kept.with(next.symbol(), kept.holidays(), kept.earlyCloses()),
                hasVols ? next.vols() : old.vols(),
                carry.yield(),
                Forecast.dividends(dividends),
                old.adjustments(),
                old.earlierHours(),
                carry.forecastAt(),
                carry.yieldCurve(),
                Forecast.times(dividends),
                next.model() != null ? next.model() : old.model());
    }

    /** A dividend, and when it was forecast. */
    private record Forecast(Dividend dividend, Instant time) {
        static List<Forecast> of(Fact.Listing listing) {
            Instant last = Objects.requireNonNullElse(listing.forecastAt(), PriceHistory.LONG_AGO);
            List<Forecast> all = new ArrayList<>();
            for (Dividend each : listing.dividends()) {
                Instant exAt = TradingCalendar.DEFAULT.startOf(each.exDate());
                Instant latest = exAt.isBefore(last) ? exAt : last;
                all.add(new Forecast(
                        each,
                        listing.dividendTimes().isEmpty()
                                ? latest
                                : listing.dividendTimes().get(all.size())));
            }
            return all;
        }

        static List<Dividend> dividends(List<Forecast> all) {
            return all.stream().map(Forecast::dividend).toList();
        }

        static List<Instant> times(List<Forecast> all) {
            return all.stream().map(Forecast::time).toList();
        }

        Forecast withCash(double cash) {
            return new Forecast(new Dividend(dividend.exDate(), cash, dividend.fraction()), time);
        }
    }

    /** Restates a forecast in today's shares, in case a split has taken effect since it was made. */
    private static List<Forecast> restated(Dividends forecast, Instant time, ShareAdjustments shares) {
        return forecast.discrete().stream()
                .map(each -> new Forecast(each, time)
                        .withCash(shares.perShare(each.cash(), shares.basisAt(time), shares.current())))
                .toList();
    }

    /** Next year's lists must not turn last year's holidays and half days into ordinary ones. */
    private static Underlying keepingPastDays(Underlying next, String symbol, TradingCalendar old, Instant time) {
        LocalDate today = old.dateOf(time);
        TradingCalendar given = next.calendar();
        NavigableSet<LocalDate> holidays = new TreeSet<>(next.holidays());
        old.holidays().stream()
                .filter(date -> date.isBefore(today) && !given.holidays().contains(date))
                .forEach(holidays::add);
        NavigableMap<LocalDate, Underlying.EarlyClose> closes = new TreeMap<>();
        next.earlyCloses().forEach(early -> closes.put(early.date(), early));
        old.earlyCloses().forEach((date, close) -> {
            if (date.isBefore(today) && !given.earlyCloses().containsKey(date)) {
                closes.put(date, new Underlying.EarlyClose(date, close));
            }
        });
        return next.with(symbol, latest(holidays), latest(closes.values()));
    }

    private static <T> List<T> latest(Collection<T> ascending) {
        return ascending.stream()
                .skip(Math.max(ascending.size() - Limits.LIST_LENGTH, 0))
                .toList();
    }

    /** Once a symbol has ticked, the hours of the days that have closed stay as they were. */
    private static List<TradingCalendar.Hours> hoursBefore(TradingCalendar next, SymbolData data, Instant time) {
        TradingCalendar old = data.calendar();
        LocalDate lastClosed = old.sessionOf(time).minusDays(1);
        boolean same = old.zone().equals(next.zone())
                && old.close().equals(next.close())
                && Objects.equals(old.open(), next.open());
        if (same
                || data.history().last() == null
                || data.listing().earlierHours().stream()
                        .anyMatch(hours -> !hours.until().isBefore(lastClosed))) {
            return data.listing().earlierHours();
        }
        return Stream.concat(
                        old.earlier().stream().filter(hours -> hours.until().isBefore(lastClosed)),
                        Stream.of(new TradingCalendar.Hours(lastClosed, old.zone(), old.close(), old.open())))
                .toList();
    }

    /**
     * Small dips in total variance are repaired when a trade reads the surface. In a term structure, a dip too large to
     * be noise is refused as a typo.
     */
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

    /** The old dividends that went ex by {@code today}, overlaid with the new ones. A zero amount deletes one. */
    private static List<Forecast> replaced(List<Forecast> old, List<Forecast> next, LocalDate today) {
        NavigableMap<LocalDate, Forecast> byDate = new TreeMap<>();
        old.stream()
                .filter(each -> !each.dividend.exDate().isAfter(today))
                .forEach(each -> byDate.put(each.dividend.exDate(), each));
        next.forEach(each -> byDate.put(each.dividend.exDate(), each));
        byDate.values().removeIf(each -> each.dividend.cash() + each.dividend.fraction() == 0);
        while (byDate.headMap(today, true).size() > PriceHistory.SESSIONS) {
            byDate.pollFirstEntry();
        }
        return List.copyOf(byDate.values());
    }
}
