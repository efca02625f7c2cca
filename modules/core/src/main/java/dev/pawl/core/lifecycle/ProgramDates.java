package dev.pawl.core.lifecycle;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Resolves a payoff program's dates and registers them with the trade. With several underlyings a bare date stands for
 * the last of their closes that day, and each is observed at its own.
 */
final class ProgramDates implements ProgrammedProduct.Dates {
    private final RuleContext context;
    private final int underlyings;

    /** For the dates on which the underlyings close at different times, those times. */
    private final Map<Instant, List<Instant>> closes = new HashMap<>();

    ProgramDates(RuleContext context) {
        this.context = context;
        underlyings = context.product().underlyings().size();
    }

    @Override
    public Instant date(Moment moment) {
        return registered(moment.on(calendar()), moment);
    }

    @Override
    public List<Instant> dates(Schedule schedule, String field) {
        if (underlyings == 1) {
            return context.dates(schedule, field);
        }
        try {
            List<Instant> first = context.underlying().resolve(schedule);
            List<Instant> dates = IntStream.range(0, first.size())
                    .mapToObj(i -> registered(first.get(i), written(schedule, i, first.size())))
                    .toList();
            for (int i = 1; i < dates.size(); i++) {
                Check.that(
                        dates.get(i).isAfter(dates.get(i - 1)),
                        "",
                        "must ascend, with each bare date at the last underlying's close");
            }
            return dates;
        } catch (InvalidInputException e) {
            throw e.under(field);
        }
    }

    @Override
    public Instant businessDaysAfter(Instant date, int days) {
        LocalDate day =
                calendar().dateOf(closes.getOrDefault(date, List.of(date)).get(0));
        for (int i = 0; i < days; i++) {
            day = calendar().rollForward(day.plusDays(1));
        }
        return days == 0 ? date : Years.later(date, date(new Moment.Close(day)));
    }

    /** When each underlying is observed for one of these dates. */
    List<Instant> observationTimes(Instant date) {
        return closes.getOrDefault(date, Collections.nCopies(underlyings, date));
    }

    /** The moment that one of a schedule's {@code count} dates was written as, or generated from. */
    private static Moment written(Schedule schedule, int index, int count) {
        return schedule instanceof Schedule.Periodic periodic
                ? (index < count - 1 ? periodic.from() : periodic.to())
                : ((Schedule.Listed) schedule).moments().get(index);
    }

    private Instant registered(Instant first, Moment written) {
        List<Instant> times = context.observationTimes(first, written instanceof Moment.Close);
        Instant last = Collections.max(times);
        if (!last.equals(Collections.min(times))) {
            closes.put(last, times);
        }
        return last;
    }

    private TradingCalendar calendar() {
        return context.underlying().calendar();
    }
}
