package dev.pawl.cli.stream;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.Clock;
import dev.pawl.domain.event.Event;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An endless, seeded trading log in which something is always about to happen: short-dated trades near their barriers,
 * with late ticks, corrected fixings, repeated ids and impossible decisions among them.
 */
final class TradingLog implements EventFeed {
    private static final List<String> SYMBOLS = List.of("ACME", "BOLT", "CORE");

    private final Random random;
    private final Map<String, Double> spots = new HashMap<>();
    private final Deque<String> queued = new ArrayDeque<>();
    private Instant now = Instant.parse("2021-01-04T09:00:00Z");
    private int trades;
    private int ids;
    private final boolean isDesk;

    /** In a flat market. */
    TradingLog(long seed) {
        this(seed, false);
    }

    /** A desk's market has a curve, cash dividends, skewed surfaces that are quoted again, and splits. */
    TradingLog(long seed, boolean isDesk) {
        this.isDesk = isDesk;
        random = new Random(seed);
        add(
                isDesk
                        ? "'type':'rates','curve':[{'date':'2021-06-01','rate':0.043},{'date':'2026-01-01','rate':0.037}]"
                        : "'type':'rates','rate':0.03");
        for (String symbol : SYMBOLS) {
            spots.put(symbol, 100.0);
            quote(symbol, 0.3);
            add("'type':'tick','symbol':'%s','price':100", symbol);
        }
        for (String book : List.of("north", "south")) {
            add(
                    "'type':'book','tradeId':'%s-hedge','book':'%1$s','product':{'kind':'stock','underlying':'ACME'}",
                    book);
        }
    }

    @Override
    public Event next() {
        if (queued.isEmpty()) {
            invent();
        }
        return Json.event(queued.remove());
    }

    @Override
    public Event clock() {
        now = now.plusSeconds(1);
        return Clock.at(now);
    }

    private void invent() {
        // Bursts of close ticks bring in the proxies.
        now = now.plusSeconds(isDesk && random.nextBoolean() ? 1 : 60L * random.nextInt(20));
        String symbol = SYMBOLS.get(random.nextInt(SYMBOLS.size()));
        double spot = spots.get(symbol);
        if (isDesk && random.nextInt(100) == 0) {
            act(symbol, spot);
            return;
        }
        String recent = "T" + Math.max(0, trades - random.nextInt(8));
        switch (random.nextInt(50)) {
            case 0, 1, 2, 3 ->
                add(
                        "'type':'book','tradeId':'T%d','book':'%s','quantity':%d,'product':{'underlying':'%s',%s}",
                        ++trades, book(), 1 + random.nextInt(9), symbol, product(spot));
            case 4 -> add("'type':'amend','tradeId':'%s','book':'%s','quantity':-3", recent, book());
            case 5 -> add("'type':'%s','tradeId':'%s'", random.nextBoolean() ? "cancel" : "exercise", recent);
            case 6 -> add("'type':'fixing','symbol':'%s','date':'%s','price':%s", symbol, day(-1), spot);
            case 7 -> quote(symbol, isDesk ? 0.3 + 0.01 * random.nextDouble() : 0.2 + 0.2 * random.nextDouble());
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

    private void quote(String symbol, double vol) {
        if (!isDesk) {
            add("'type':'volatility','symbol':'%s','vol':%s", symbol, vol);
            return;
        }
        double spot = spots.get(symbol);
        add(
                "'type':'volatility','symbol':'%s','quoted':'forward','surface':[%s]",
                symbol,
                Stream.of(2, 9, 40)
                        .map(days -> "{'date':'" + day(days) + "','strikes':"
                                + List.of(0.8 * spot, 0.95 * spot, spot, 1.05 * spot, 1.2 * spot) + ",'vols':"
                                + List.of(1.4 * vol, 1.08 * vol, vol, 0.95 * vol, 0.97 * vol) + "}")
                        .collect(Collectors.joining(",")));
    }

    /** A new dividend forecast, or a split that is reported after its first tick. */
    private void act(String symbol, double spot) {
        if (random.nextBoolean()) {
            add("'type':'dividends','symbol':'%s','cash':[{'date':'%s','amount':%s}]", symbol, day(2), spot / 200);
            return;
        }
        double ratio = spot > 80 ? 2 : 0.5;
        spots.put(symbol, spot / ratio);
        add("'type':'tick','symbol':'%s','price':%s", symbol, spot / ratio);
        now = now.minusMillis(500);
        add("'type':'split','symbol':'%s','ratio':%s", symbol, ratio);
        now = now.plusMillis(500);
    }

    private String product(double spot) {
        String option = "'right':'call','strike':" + spot + ",'expiry':'" + day(3) + "',";
        String dates = "['" + day(1) + "','" + day(2) + "','" + day(3) + "']";
        return switch (random.nextInt(5)) {
            case 0 -> option + (isDesk && random.nextBoolean() ? "'exercise':'american'," : "") + "'kind':'vanilla'";
            case 1 -> option + "'kind':'barrier','direction':'down','knock':'out','rebate':1,'barrier':" + spot * 0.975;
            case 2 ->
                option + "'kind':'asian','average':'" + (isDesk ? "arithmetic" : "geometric") + "','fixingDates':"
                        + dates;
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
