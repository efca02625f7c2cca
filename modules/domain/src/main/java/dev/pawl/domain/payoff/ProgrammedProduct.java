package dev.pawl.domain.payoff;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A product that states its own payoff, and so needs neither a lifecycle rule nor a pricer. */
public interface ProgrammedProduct {
    /** Turns a product's dates into instants, on its underlying's calendar. */
    interface Dates {
        Instant date(Moment moment);

        /** {@code field} names the schedule in errors. */
        List<Instant> dates(Schedule schedule, String field);

        /** The close that many business days after one of the product's dates, or for 0 that date itself. */
        Instant businessDaysAfter(Instant date, int days);

        /** As {@link #dates}, for a schedule that may not run past {@code end}. Generated dates that roll past it stop there. */
        default List<Instant> datesUpTo(Instant end, Schedule schedule, String field) {
            List<Instant> dates = dates(schedule, field);
            Instant last = dates.get(dates.size() - 1);
            if (!last.isAfter(end)) {
                return dates;
            }
            Check.that(
                    schedule instanceof Schedule.Periodic periodic
                            && !date(periodic.to()).isAfter(end),
                    field,
                    "must not run past " + end + ", but ends at " + last);
            return Stream.concat(dates.stream().filter(end::isAfter), Stream.of(end))
                    .toList();
        }
    }

    /** Its whole life, for one unit. Internal. */
    PayoffProgram payoff(Dates dates);

    /** The strike at which Black-Scholes reads a vol surface for it; absent, at the money. Internal. */
    @Nullable
    Double volStrike();
}
