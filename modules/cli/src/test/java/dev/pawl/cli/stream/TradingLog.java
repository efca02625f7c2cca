package dev.pawl.cli.stream;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * An endless, seeded trading log in which something is always about to happen: short-dated trades near their barriers,
 * with late ticks, corrected fixings, repeated ids and impossible decisions among them.
 */
final class TradingLog {
    private static final List<String> SYMBOLS = List.of("ACME", "BOLT", "CORE");

    private final Random random;
    private final Map<String, Double> spots = new HashMap<>();
    private final Deque<String> queued = new ArrayDeque<>();
    private Instant now = Instant.parse("2021-01-04T09:00:00Z");
    private int trades;
    private int ids;

    TradingLog(long seed) {
        random = new Random(seed);
        add("'type':'rates','rate':0.03");
        for (String symbol : SYMBOLS) {
            spots.put(symbol, 100.0);
            add("'type':'volatility','symbol':'%s','vol':0.3", symbol);
            add("'type':'tick','symbol':'%s','price':100", symbol);
        }
        for (String book : List.of("north", "south")) {
            add(
                    "'type':'book','tradeId':'%s-hedge','book':'%1$s','product':{'kind':'stock','underlying':'ACME'}",
                    book);
        }
    }

    Event next() {
        if (queued.isEmpty()) {
            invent();
        }
        return Json.event(queued.remove());
    }

    List<Event> next(int count) {
        List<Event> events =
                new ArrayList<>(Stream.generate(this::next).limit(count).toList());
        events.add(clock());
        return events;
    }

    /** Makes all so far fall due, and every live trade reprice. */
    Event clock() {
        now = now.plusSeconds(1);
        return Clock.at(now);
    }

    private void invent() {
        now = now.plusSeconds(60L * random.nextInt(20));
        String symbol = SYMBOLS.get(random.nextInt(SYMBOLS.size()));
        double spot = spots.get(symbol);
        String recent = "T" + Math.max(0, trades - random.nextInt(8));
        switch (random.nextInt(50)) {
            case 0, 1, 2, 3 ->
                add(
                        "'type':'book','tradeId':'T%d','book':'%s','quantity':%d,'product':{'underlying':'%s',%s}",
                        ++trades, book(), 1 + random.nextInt(9), symbol, product(spot));
            case 4 -> add("'type':'amend','tradeId':'%s','book':'%s','quantity':-3", recent, book());
            case 5 -> add("'type':'%s','tradeId':'%s'", random.nextBoolean() ? "cancel" : "exercise", recent);
            case 6 -> add("'type':'fixing','symbol':'%s','date':'%s','price':%s", symbol, day(-1), spot);
            case 7 -> add("'type':'volatility','symbol':'%s','vol':%s", symbol, 0.2 + 0.2 * random.nextDouble());
            case 8 ->
                add("'type':'tick','id':'%d','symbol':'%s','price':%s", random.nextInt(++ids), symbol, spot * 0.97);
            case 9 -> {
                now = now.minusSeconds(3_000);
                add("'type':'tick','symbol':'%s','price':%s", symbol, spot * 0.98);
                now = now.plusSeconds(3_000);
            }
            default -> {
                double moved = spot * Math.exp(0.004 * random.nextGaussian());
                spots.put(symbol, moved);
                add("'type':'tick','symbol':'%s','price':%s", symbol, moved);
            }
        }
    }

    private String product(double spot) {
        String option = "'right':'call','strike':" + spot + ",'expiry':'" + day(3) + "',";
        String dates = "['" + day(1) + "','" + day(2) + "','" + day(3) + "']";
        return switch (random.nextInt(5)) {
            case 0 -> option + "'kind':'vanilla'";
            case 1 -> option + "'kind':'barrier','direction':'down','knock':'out','rebate':1,'barrier':" + spot * 0.975;
            case 2 -> option + "'kind':'asian','average':'geometric','fixingDates':" + dates;
            case 3 -> "'kind':'cliquet','style':'additive','floor':1.0,'cap':1.02,'resetDates':" + dates;
            default ->
                "'kind':'touch','direction':'up','pays':'at-hit','expiry':'" + day(2) + "','barrier':" + spot * 1.02;
        };
    }

    private String book() {
        return random.nextBoolean() ? "north" : "south";
    }

    private LocalDate day(int ahead) {
        return LocalDate.ofInstant(now.plus(ahead, ChronoUnit.DAYS), ZoneOffset.UTC);
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void add(String fields, Object... values) {
        queued.add(("{'time':'" + now + "'," + String.format(Locale.ROOT, fields, values) + "}").replace('\'', '"'));
    }
}
