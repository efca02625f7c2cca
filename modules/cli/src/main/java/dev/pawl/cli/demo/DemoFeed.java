package dev.pawl.cli.demo;

import dev.pawl.analytics.simulation.Dynamics;
import dev.pawl.analytics.simulation.Simulator;
import dev.pawl.codec.Json;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.model.Market;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The demo's events, an hour of a trading day at a time. The market is seeded, so every run is the same. A fresh book is
 * struck at the spots of the day every few weeks, as the last one runs off.
 */
final class DemoFeed implements Iterator<List<Event>> {
    static final int STEPS_A_DAY = 6;

    /** Long enough ago that hours of running do not bring event time up to the wall clock. */
    private static final LocalDate FIRST_DAY = LocalDate.of(2001, 1, 2);

    private static final LocalDate LAST_DAY = LocalDate.of(2025, 12, 31);
    private static final int DAYS_BETWEEN_BOOKS = 60;
    private static final long SEED = 4;
    private static final TradingCalendar CALENDAR = TradingCalendar.DEFAULT;
    private static final List<String> SYMBOLS = List.of("ACME", "BOLT", "CORE");

    /** {@code <ACME*1.05>} is a level and {@code <+20>} a date in business days. */
    private static final Pattern BLANK = Pattern.compile("<(?:([A-Z]+)\\*([\\d.]+)|\\+(\\d+))>");

    private final List<Event> market = lines("market.jsonl")
            .map(line -> Json.event(line.replace("<+0>", FIRST_DAY.toString())))
            .toList();
    private final List<String> book = lines("book.jsonl").toList();
    private final Map<String, Double> spots = new HashMap<>();
    private final Simulator.Walk walk;
    private final Simulator.Walk backwards;
    private LocalDate day = FIRST_DAY;
    private int steps;

    DemoFeed() {
        Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        market.forEach(event -> shard.apply(
                new Entry(shard.sequence() + 1, CALENDAR.closeOn(FIRST_DAY), event, new Origin.Generated("demo"))));
        Market opening = shard.market(SYMBOLS);
        SYMBOLS.forEach(symbol -> spots.put(symbol, opening.asset(symbol).spot()));
        Simulator simulator = new Simulator(opening, SYMBOLS, Dynamics.AS_PRICED);
        walk = simulator.walk(SEED, 0);
        backwards = simulator.walk(SEED, 1);
    }

    @Override
    public boolean hasNext() {
        return day.isBefore(LAST_DAY);
    }

    @Override
    public List<Event> next() {
        List<Event> events = new ArrayList<>();
        int hoursToClose = Math.floorMod(-steps, STEPS_A_DAY);
        if (steps == 0) {
            events.addAll(pastCloses());
            events.addAll(market);
        } else {
            day = hoursToClose == STEPS_A_DAY - 1 ? businessDays(1) : day;
            Instant time = CALENDAR.closeOn(day).minus(Duration.ofHours(hoursToClose));
            for (Tick tick : walk.to(time)) {
                spots.put(tick.symbol(), cents(tick.level()));
                events.add(Tick.of(time, tick.symbol(), cents(tick.level())));
            }
        }
        if (steps % (STEPS_A_DAY * DAYS_BETWEEN_BOOKS) == 0) {
            int round = steps / (STEPS_A_DAY * DAYS_BETWEEN_BOOKS);
            book.forEach(line -> events.add(Json.event(filled(line, round == 0 ? "" : "-" + (round + 1)))));
        }
        steps++;
        return events;
    }

    /** A year of closes for the dashboard's value at risk: another path from the opening spots, laid back in time. */
    private List<Tick> pastCloses() {
        List<Tick> closes = new ArrayList<>();
        for (int back = 1; back <= 365; back++) {
            LocalDate date = FIRST_DAY.minusDays(back);
            if (CALENDAR.isBusinessDay(date)) {
                backwards
                        .to(CALENDAR.closeOn(FIRST_DAY.plusDays(back)))
                        .forEach(tick ->
                                closes.add(Tick.of(CALENDAR.closeOn(date), tick.symbol(), cents(tick.level()))));
            }
        }
        Collections.reverse(closes);
        return closes;
    }

    private String filled(String line, String suffix) {
        return BLANK.matcher(line.replace("<n>", suffix))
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
