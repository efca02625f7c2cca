package dev.pawl.domain.time;

import dev.pawl.domain.Check;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * An exchange's hours, holidays and early closes, for the years that are known. The tables are resources, written by
 * {@code tools/calendars.py}. Internal.
 */
public record ExchangeCalendar(String mic, int firstYear, int lastYear, TradingCalendar calendar) {
    private static final List<String> MICS = List.of(
            "XAMS", "XASX", "XBRU", "XETR", "XEUR", "XHKG", "XLON", "XMAD", "XMIL", "XNAS", "XNYS", "XPAR", "XSTO",
            "XSWX", "XTKS", "XTSE");

    private static final Map<String, ExchangeCalendar> LOADED = new ConcurrentHashMap<>();

    /** By its ISO 10383 market identifier code, in any case. */
    public static ExchangeCalendar of(String name) {
        String mic = name.toUpperCase(Locale.ROOT);
        Check.that(
                MICS.contains(mic),
                "calendar",
                "must be one of " + String.join(", ", MICS)
                        + "; for another exchange, give zone, open, close and holidays");
        return LOADED.computeIfAbsent(mic, ExchangeCalendar::load);
    }

    public boolean covers(LocalDate date) {
        return date.getYear() >= firstYear && date.getYear() <= lastYear;
    }

    /** What to tell the user of a date that it does not cover. */
    public String limit() {
        return mic + " holidays are known only from " + firstYear + " to " + lastYear;
    }

    private static ExchangeCalendar load(String mic) {
        ZoneId zone = ZoneOffset.UTC;
        List<TradingCalendar.Hours> hours = new ArrayList<>();
        NavigableSet<Integer> years = new TreeSet<>();
        Set<LocalDate> holidays = new HashSet<>();
        Map<LocalDate, LocalTime> earlyCloses = new HashMap<>();
        for (String line : lines(mic)) {
            List<String> words = List.of(line.split(" ", -1));
            if (words.get(0).equals("zone")) {
                zone = ZoneId.of(words.get(1));
            } else if (words.get(0).equals("hours")) {
                LocalDate until = words.size() > 3 ? LocalDate.parse(words.get(4)) : LocalDate.MAX;
                hours.add(new TradingCalendar.Hours(
                        until, zone, LocalTime.parse(words.get(2)), LocalTime.parse(words.get(1))));
            } else {
                years.add(Integer.valueOf(words.get(0)));
                for (String day : words.subList(1, words.size())) {
                    String[] parts = day.split("=", -1);
                    LocalDate date = LocalDate.parse(words.get(0) + "-" + parts[0]);
                    if (parts.length == 1) {
                        holidays.add(date);
                    } else {
                        earlyCloses.put(date, LocalTime.parse(parts[1]));
                    }
                }
            }
        }
        TradingCalendar.Hours present = hours.remove(hours.size() - 1);
        return new ExchangeCalendar(
                mic,
                years.first(),
                years.last(),
                new TradingCalendar(
                        zone,
                        present.close(),
                        holidays,
                        hours,
                        present.open(),
                        earlyCloses,
                        TradingCalendar.USUAL_WEEKEND));
    }

    private static List<String> lines(String mic) {
        // Nasdaq keeps the days and hours of the New York Stock Exchange.
        String file = "calendars/" + (mic.equals("XNAS") ? "XNYS" : mic) + ".txt";
        try (InputStream in = Objects.requireNonNull(ExchangeCalendar.class.getResourceAsStream(file), file)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
