package dev.pawl.domain.time;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;

/**
 * When an underlying trades: its zone, the local time of its close, and its holidays. Weekends are never open.
 *
 * @param earlier the hours that it kept before these, oldest first, so that a change leaves past closes where they were
 */
public record TradingCalendar(ZoneId zone, LocalTime close, Set<LocalDate> holidays, List<Hours> earlier) {
    /** A zone and a close that held up to and including a date. */
    public record Hours(LocalDate until, ZoneId zone, LocalTime close) {
        Instant closeOn(LocalDate date) {
            return date.atTime(close).atZone(zone).toInstant();
        }
    }

    /** For an underlying that nobody described: it closes at 21:00 UTC and has no holidays. */
    public static final TradingCalendar DEFAULT = new TradingCalendar(ZoneId.of("UTC"), LocalTime.of(21, 0), Set.of());

    public TradingCalendar {
        holidays = Set.copyOf(holidays);
        earlier = List.copyOf(earlier);
    }

    public TradingCalendar(ZoneId zone, LocalTime close, Set<LocalDate> holidays) {
        this(zone, close, holidays, List.of());
    }

    public Instant closeOn(LocalDate date) {
        for (Hours hours : earlier) {
            if (!date.isAfter(hours.until)) {
                return hours.closeOn(date);
            }
        }

        return date.atTime(close).atZone(zone).toInstant();
    }

    public Instant startOf(LocalDate date) {
        return date.atStartOfDay(zone).toInstant();
    }

    public LocalDate dateOf(Instant instant) {
        for (Hours hours : earlier) {
            if (!instant.isAfter(hours.closeOn(hours.until))) {
                return LocalDate.ofInstant(instant, hours.zone);
            }
        }
        return LocalDate.ofInstant(instant, zone);
    }

    /** The date of the first close at or after {@code instant}, whether or not it is a business day. */
    public LocalDate sessionOf(Instant instant) {
        LocalDate date = dateOf(instant);
        return instant.isAfter(closeOn(date)) ? date.plusDays(1) : date;
    }

    public boolean isBusinessDay(LocalDate date) {
        DayOfWeek day = date.getDayOfWeek();
        return day != DayOfWeek.SATURDAY && day != DayOfWeek.SUNDAY && !holidays.contains(date);
    }

    /** The first business day on or after {@code date}. */
    public LocalDate rollForward(LocalDate date) {
        LocalDate rolled = date;
        while (!isBusinessDay(rolled)) {
            rolled = rolled.plusDays(1);
        }
        return rolled;
    }
}
