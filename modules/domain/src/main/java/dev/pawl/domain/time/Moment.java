package dev.pawl.domain.time;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;

/** A point in time as users write it: an instant, or a bare date that stands for that day's close. */
public sealed interface Moment {
    /** The instant meant, for an underlying that trades by {@code calendar}. */
    Instant on(TradingCalendar calendar);

    /** Reads {@code 2026-06-01} or an ISO instant with an offset. */
    static Moment parse(String text) {
        try {
            return text.length() <= "2026-06-01".length()
                    ? new Close(LocalDate.parse(text))
                    : new Exact(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeException e) {
            throw new InvalidInputException(
                    "",
                    "must be a date such as 2026-06-01, or a time with its offset such as 2026-06-01T14:30:00Z,"
                            + " but is \"" + text + "\"");
        }
    }

    /** An instant, kept to the microsecond as on the wire. */
    record Exact(Instant instant) implements Moment {
        private static final Instant FIRST = Instant.parse("1800-01-01T00:00:00Z");
        private static final Instant LAST = Instant.parse("2200-01-01T00:00:00Z");

        public Exact {
            Check.that(!instant.isBefore(FIRST) && instant.isBefore(LAST), "", "must lie in the years 1800 to 2199");
            instant = instant.truncatedTo(ChronoUnit.MICROS);
        }

        @Override
        public Instant on(TradingCalendar calendar) {
            return instant;
        }

        @Override
        public String toString() {
            return instant.toString();
        }
    }

    /** The underlying's close on a date. */
    record Close(LocalDate date) implements Moment {
        public Close {
            Check.that(date.getYear() >= 1800 && date.getYear() < 2200, "", "must lie in the years 1800 to 2199");
        }

        @Override
        public Instant on(TradingCalendar calendar) {
            return calendar.closeOn(date);
        }

        @Override
        public String toString() {
            return date.toString();
        }
    }
}
