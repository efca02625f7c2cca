package dev.pawl.codec.file;

import dev.pawl.domain.time.Moment;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its times: in one column, or as a date and a time of day.
 *
 * @param date -1 if there is no such column, as for {@code time}
 * @param otherwise every row's time, in a table that has neither column
 */
record TimeColumns(int date, int time, String otherwise) {
    static final List<String> DATES = List.of(
            "tradedate",
            "bookingdate",
            "transactiondate",
            "executiondate",
            "date",
            "dates",
            "day",
            "tradingday",
            "observationdate",
            "asof",
            "asofdate",
            "datum",
            "fecha",
            "data",
            "日期",
            "日付");
    static final List<String> TIMES = List.of(
            "time",
            "timestamp",
            "datetime",
            "tradetime",
            "eventtime",
            "bookedat",
            "ts",
            "zeit",
            "uhrzeit",
            "heure",
            "executiontime",
            "exectime",
            "filltime",
            "transacttime",
            "gmttime",
            "utctime",
            "timeutc",
            "localtime",
            "datetimeutc",
            "timestamputc",
            "opentime",
            "starttime",
            "windowstart",
            "unix",
            "unixtime",
            "epoch");

    /** The time at which a bar ends. It is read in preference to any other. */
    private static final List<String> ENDS =
            List.of("closetime", "endtime", "timeclose", "barend", "periodend", "timeperiodend");

    private static final Pattern ZONE = Pattern.compile("(?i)^(gmt|utc) ?time$|[ _(\\[](gmt|utc|[a-z]{1,3}t)[)\\]]?$");

    TimeColumns(int date, int time) {
        this(date, time, "");
    }

    static TimeColumns of(CsvTable table) {
        return new TimeColumns(table.column(DATES), table.column(TIMES));
    }

    /** For trades. A list of positions has no times, and takes the one that the user gave. */
    static TimeColumns ofTrades(CsvTable table) {
        Moment booked = table.source.options.trades().booked();
        return booked != null && of(table).isMissing() ? new TimeColumns(-1, -1, booked.toString()) : of(table);
    }

    /** For prices, where a bar counts when it ends. */
    static TimeColumns ofSeries(CsvTable table) {
        int end = table.column(ENDS);
        return end < 0 ? of(table) : new TimeColumns(table.column(DATES), end);
    }

    /** The zone that a time column's heading gives, as {@code Gmt time} and {@code Time (ET)} do. */
    static @Nullable ZoneId statedZone(List<String> header) {
        for (String heading : header) {
            Matcher zone = ZONE.matcher(heading);
            if (knows(CsvTable.name(heading)) && zone.find()) {
                return DateTimeText.zoneNamed(Objects.requireNonNullElse(zone.group(1), zone.group(2)));
            }
        }
        return null;
    }

    boolean marksBarEnds(CsvTable table) {
        return time >= 0 && ENDS.contains(table.names.get(time));
    }

    static boolean knows(String name) {
        return DATES.contains(name) || TIMES.contains(name) || ENDS.contains(name);
    }

    boolean isMissing() {
        return date < 0 && time < 0 && otherwise.isEmpty();
    }

    boolean has(int column) {
        return column == date || column == time;
    }

    String text(CsvRow row) {
        if (!otherwise.isEmpty()) {
            return otherwise;
        }
        // A broker dates a late entry twice, and the second date is the trade's.
        String day = row.cell(date);
        day = day.contains(" as of ") ? day.substring(day.indexOf(" as of ") + " as of ".length()) : day;
        String clock = row.cell(time);
        if (day.isEmpty() || clock.isEmpty()) {
            return day.isEmpty() ? clock : day;
        }
        if (clock.length() == "143000".length() && clock.chars().allMatch(Character::isDigit)) {
            return day + " " + clock.substring(0, 2) + ":" + clock.substring(2, 4) + ":" + clock.substring(4);
        }
        // A time cell that is neither a time of day nor a full date is joined too, so that it is refused: alone, a
        // number might pass for a date.
        return !DateTimeText.isTimeOfDay(clock) && clock.length() > "143000".length() && DateTimeText.of(clock) != null
                ? clock
                : day + " " + clock;
    }
}
