package dev.pawl.cli.demo;

import dev.pawl.analytics.simulation.Dynamics;
import dev.pawl.analytics.simulation.SimulatedSurface;
import dev.pawl.analytics.simulation.Simulator;
import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The demo's events: a seeded market with a rate curve, dividends and skewed surfaces that move. It starts half a year
 * ago and goes an hour of a trading day at a time; once it reaches the present it follows the clock. A fresh book is
 * struck at the spots of the day every 60 business days, as the last one runs off.
 */
final class DemoFeed {
    static final int STEPS_A_DAY = 6;

    private static final int WEEKS_BACK = 26;
    private static final int DAYS_BETWEEN_BOOKS = 60;
    private static final long SEED = 5;
    private static final TradingCalendar CALENDAR = TradingCalendar.DEFAULT;
    private static final List<String> SYMBOLS = List.of("ACME", "BOLT", "CORE");
    private static final Duration BETWEEN_QUOTES = Duration.ofMinutes(1);

    /** {@code <ACME*1.05>} in a template is a level, and {@code <+20>} a date in business days. */
    private static final Pattern PLACEHOLDER = Pattern.compile("<(?:([A-Z]+)\\*([\\d.]+)|\\+(\\d+))>");

    private final InstantSource clock;
    private final LocalDate firstDay;
    private final List<Event> market = new ArrayList<>();
    private final List<String> book = lines("book.jsonl").toList();
    private final Map<String, Double> spots = new HashMap<>();
    private final List<SimulatedSurface> surfaces = List.of(
            new SimulatedSurface(0.24, 0.26, -0.6, 0.9),
            new SimulatedSurface(0.36, 0.32, -0.45, 0.8),
            new SimulatedSurface(0.17, 0.2, -0.7, 1));
    private final SplittableRandom random = new SplittableRandom(SEED);
    private final Simulator.Walk walk;
    private final Simulator.Walk backwards;
    private LocalDate day;
    private Instant time;
    private Instant quotedAt;
    private int steps;

    /** No event is later than {@code clock}. */
    DemoFeed(InstantSource clock) {
        this.clock = clock;
        firstDay = CALENDAR.dateOf(clock.instant()).minusWeeks(WEEKS_BACK).with(DayOfWeek.TUESDAY);
        day = firstDay;
        time = CALENDAR.closeOn(day);
        quotedAt = time;
        lines("market.jsonl").forEach(line -> market.add(Json.event(fillTemplate(line, ""))));
        market.stream()
                .filter(Tick.class::isInstance)
                .map(Tick.class::cast)
                .forEach(tick -> spots.put(tick.symbol(), tick.level()));
        market.addAll(quotes());
        Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        market.forEach(
                event -> shard.apply(new Entry(shard.sequence() + 1, time, event, new Origin.Generated("demo"))));
        Simulator simulator = new Simulator(shard.market(SYMBOLS), SYMBOLS, Dynamics.AS_PRICED);
        walk = simulator.walk(SEED, 0);
        backwards = simulator.walk(SEED, 1);
    }

    Instant time() {
        return time;
    }

    /** The events of the next step. */
    List<Event> next() {
        List<Event> events = new ArrayList<>();
        if (steps == 0) {
            events.addAll(pastCloses());
            events.addAll(market);
        } else {
            int hoursToClose = Math.floorMod(-steps, STEPS_A_DAY);
            LocalDate nextDay = hoursToClose == STEPS_A_DAY - 1 ? businessDays(1) : day;
            Instant hour = CALENDAR.closeOn(nextDay).minus(Duration.ofHours(hoursToClose));
            Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
            if (hour.isAfter(now)) {
                return now.isAfter(time) ? moveTo(now) : List.of();
            }
            day = nextDay;
            events.addAll(moveTo(hour));
        }
        if (steps % (STEPS_A_DAY * DAYS_BETWEEN_BOOKS) == 0) {
            int round = steps / (STEPS_A_DAY * DAYS_BETWEEN_BOOKS);
            book.forEach(line -> events.add(Json.event(fillTemplate(line, round == 0 ? "" : "-" + (round + 1)))));
        }
        steps++;
        return events;
    }

    private List<Event> moveTo(Instant next) {
        time = next;
        List<Event> events = new ArrayList<>();
        for (Tick tick : walk.to(time)) {
            spots.put(tick.symbol(), cents(tick.level()));
            events.add(Tick.of(time, tick.symbol(), cents(tick.level())));
        }
        if (!time.isBefore(quotedAt.plus(BETWEEN_QUOTES))) {
            double hours = Math.min(Duration.between(quotedAt, time).toSeconds() / 3_600.0, 1);
            surfaces.forEach(surface -> surface.move(random, 0.012 * Math.sqrt(hours)));
            quotedAt = time;
            events.addAll(quotes());
        }
        return events;
    }

    /** Vol surfaces with expiries on the third Fridays of some of the months ahead. */
    private List<Volatility> quotes() {
        List<LocalDate> expiries = IntStream.of(1, 2, 3, 6, 12)
                .mapToObj(
                        months -> day.plusMonths(months).with(TemporalAdjusters.dayOfWeekInMonth(3, DayOfWeek.FRIDAY)))
                .toList();
        return IntStream.range(0, SYMBOLS.size())
                .mapToObj(i -> {
                    double spot = Objects.requireNonNull(spots.get(SYMBOLS.get(i)));
                    return surfaces.get(i).quote(time, SYMBOLS.get(i), spot, Math.ceil(spot), expiries);
                })
                .toList();
    }

    /**
     * A year of closes for the dashboard's value at risk: another path from the opening spots, run backwards in time.
     */
    private List<Tick> pastCloses() {
        List<Tick> closes = new ArrayList<>();
        for (int back = 1; back <= 365; back++) {
            LocalDate date = firstDay.minusDays(back);
            if (CALENDAR.isBusinessDay(date)) {
                backwards
                        .to(CALENDAR.closeOn(firstDay.plusDays(back)))
                        .forEach(tick ->
                                closes.add(Tick.of(CALENDAR.closeOn(date), tick.symbol(), cents(tick.level()))));
            }
        }
        Collections.reverse(closes);
        return closes;
    }

    private String fillTemplate(String line, String suffix) {
        return PLACEHOLDER
                .matcher(line.replace("<n>", suffix))
                .replaceAll(blank -> blank.group(1) != null
                        ? Double.toString(cents(
                                Objects.requireNonNull(spots.get(blank.group(1))) * Double.parseDouble(blank.group(2))))
                        : businessDays(Integer.parseInt(blank.group(3))).toString());
    }

    private LocalDate businessDays(int count) {
        return Stream.iterate(day, date -> CALENDAR.rollForward(date.plusDays(1)))
                .skip(count)
                .findFirst()
                .orElseThrow();
    }

    private static double cents(double price) {
        return Math.max(Math.round(price * 100), 1) / 100.0;
    }

    private static Stream<String> lines(String resource) {
        try (InputStream in = Objects.requireNonNull(DemoFeed.class.getResourceAsStream(resource))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
