package dev.pawl.codec.file;

import java.util.List;

/**
 * Where a table keeps its times: in one column, or as a date and a time of day.
 *
 * @param date -1 if there is no such column, as for {@code time}
 */
record TimeColumns(int date, int time) {
    static final List<String> DATES = List.of(
            "tradedate",
            "bookingdate",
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
            "time", "timestamp", "datetime", "tradetime", "eventtime", "bookedat", "ts", "zeit", "uhrzeit", "heure");

    static TimeColumns of(Table table) {
        return new TimeColumns(table.column(DATES), table.column(TIMES));
    }

    static boolean knows(String name) {
        return DATES.contains(name) || TIMES.contains(name);
    }

    boolean isMissing() {
        return date < 0 && time < 0;
    }

    boolean has(int column) {
        return column == date || column == time;
    }

    String text(Row row) {
        String day = row.cell(date);
        String clock = row.cell(time);
        if (day.isEmpty() || clock.isEmpty()) {
            return day.isEmpty() ? clock : day;
        }
        if (clock.length() == "143000".length() && clock.chars().allMatch(Character::isDigit)) {
            return day + " " + clock.substring(0, 2) + ":" + clock.substring(2, 4) + ":" + clock.substring(4);
        }
        // Anything that is neither is joined too, to be refused, since as a lone number it might pass for a date.
        return !Stamp.isTimeOfDay(clock) && clock.length() > "143000".length() && Stamp.of(clock) != null
                ? clock
                : day + " " + clock;
    }
}
