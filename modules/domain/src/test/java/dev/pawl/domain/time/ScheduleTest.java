package dev.pawl.domain.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ScheduleTest {
    private static final TradingCalendar NEW_YORK = new TradingCalendar(
            ZoneId.of("America/New_York"), LocalTime.of(16, 0), Set.of(LocalDate.parse("2026-07-03")));

    @Test
    void businessDaysSkipWeekendsAndHolidays() {
        assertThat(dates("2026-07-02", "2026-07-07", "1d")).containsExactly("2026-07-02", "2026-07-06", "2026-07-07");
        assertThat(dates("2026-07-01", "2026-07-04", "1d")).containsExactly("2026-07-01", "2026-07-02");
    }

    @Test
    void monthsCountFromTheStartAndRollForward() {
        assertThat(dates("2025-12-31", "2026-04-15", "1m"))
                .containsExactly("2025-12-31", "2026-02-02", "2026-03-02", "2026-03-31", "2026-04-15");
    }

    @Test
    void aCloseFollowsDaylightSaving() {
        assertThat(Moment.parse("2026-01-05").on(NEW_YORK)).isEqualTo("2026-01-05T21:00:00Z");
        assertThat(Moment.parse("2026-07-06").on(NEW_YORK)).isEqualTo("2026-07-06T20:00:00Z");
    }

    @Test
    void aTimeWithNoOffsetAndAnEndlessScheduleAreRefused() {
        assertThatThrownBy(() -> Moment.parse("2026-01-05T10:00:00")).hasMessageContaining("with its offset");
        assertThatThrownBy(() -> dates("1900-01-01", "2100-01-01", "1d")).hasMessageContaining("at most 11000");
    }

    private static List<String> dates(String from, String to, String every) {
        return new Schedule.Periodic(Moment.parse(from), Moment.parse(to), Tenor.parse(every))
                .on(NEW_YORK).stream()
                        .map(instant -> NEW_YORK.dateOf(instant).toString())
                        .toList();
    }
}
