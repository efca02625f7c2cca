package dev.pawl.domain.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The weekdays closed in 2026 are those of QuantLib 1.29's calendars, where it has the exchange's. */
class ExchangeCalendarTest {
    @ParameterizedTest
    @CsvSource({
        "XNYS, 01-01 01-19 02-16 04-03 05-25 06-19 07-03 09-07 11-26 12-25",
        "XLON, 01-01 04-03 04-06 05-04 05-25 08-31 12-25 12-28",
        "XEUR, 01-01 04-03 04-06 05-01 12-24 12-25 12-31",
        "XTKS, 01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31"
    })
    void holidays(String mic, String days) {
        assertThat(ExchangeCalendar.of(mic).calendar().holidays().stream()
                        .filter(day -> day.getYear() == 2026)
                        .map(day -> day.toString().substring(5)))
                .containsExactlyInAnyOrder(days.split(" ", -1));
    }

    @ParameterizedTest
    @CsvSource({
        "XNYS, 2026-11-27T18:00:00Z",
        "XNAS, 2026-03-10T20:00:00Z",
        "XLON, 2026-12-24T12:30:00Z",
        "XPAR, 2026-06-01T15:30:00Z",
        "XSWX, 2026-06-01T15:30:00Z",
        "XTKS, 2024-11-01T06:00:00Z",
        "XTKS, 2024-11-05T06:30:00Z",
        "XHKG, 2026-12-24T04:00:00Z"
    })
    void closes(String mic, Instant close) {
        TradingCalendar calendar = ExchangeCalendar.of(mic).calendar();
        assertThat(calendar.closeOn(calendar.dateOf(close))).isEqualTo(close);
        assertThat(calendar.isTrading(close)).isTrue();
        assertThat(calendar.isTrading(close.plusSeconds(1))).isFalse();
    }

    @Test
    void anOpenAfterTheCloseIsOnTheEveningBefore() {
        TradingCalendar futures = new TradingCalendar(
                ZoneOffset.UTC,
                LocalTime.of(21, 0),
                Set.of(),
                List.of(),
                LocalTime.of(22, 0),
                Map.of(),
                TradingCalendar.USUAL_WEEKEND);
        assertThat(futures.isTrading(Instant.parse("2026-05-31T22:00:00Z")))
                .as("Sunday evening")
                .isTrue();
        assertThat(futures.isTrading(Instant.parse("2026-06-01T21:30:00Z")))
                .as("the daily break")
                .isFalse();
        assertThat(futures.isTrading(Instant.parse("2026-06-05T22:30:00Z")))
                .as("Friday evening")
                .isFalse();
    }
}
