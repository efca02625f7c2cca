package dev.pawl.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pawl.analytics.simulation.SimulatedSurface;
import dev.pawl.codec.Json;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A repeatable, realistic market and book for benchmarks: a sloping rate curve, and for each stock its own spot,
 * quarterly cash dividends and a skewed surface of the forward. Each stock ticks four times a second, and its surface
 * is quoted again every minute.
 */
final class SampleDesk {
    static final int TICKS_A_SECOND = 4;

    private static final Instant START = Instant.parse("2026-06-01T14:00:00Z");
    private static final int TICKS_A_QUOTE = 60 * TICKS_A_SECOND;
    private static final double TRADING_SECONDS = 252 * 6.5 * 3_600;
    private static final List<Integer> EXPIRIES = List.of(18, 46, 81, 109, 200, 291, 382, 564, 746, 1110);

    /** A product, and its percentage of the mixed book. */
    enum Kind {
        EUROPEAN(40),
        AMERICAN(25),
        BARRIER(15),
        ASIAN(8),
        DISCRETE_BARRIER(4),
        TOUCH(3),
        CLIQUET(3),
        SHOUT(2),
        VARIANCE_SWAP(0),
        BASKET(0),
        RAINBOW(0),
        AUTOCALLABLE(0),
        WORST_OF(0),
        MIXED(0);

        final int share;

        Kind(int share) {
            this.share = share;
        }
    }

    /** One expiry of a real surface, with its strikes as shares of the spot. */
    record Expiry(int days, List<Double> moneyness, List<Double> vols) {}

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Stock> stocks = new ArrayList<>();
    private final List<Expiry> real;
    private final Deque<Event> due = new ArrayDeque<>();
    private long ticks;

    /** With a {@code real} surface, every stock has that one, scaled as its short vol moves. */
    SampleDesk(int symbols, List<Expiry> real) {
        this.real = real;
        IntStream.range(0, symbols).forEach(i -> stocks.add(new Stock("S" + i)));
    }

    /** From a JSON array of {@link Expiry}s. */
    static List<Expiry> readSurface(Path file) throws IOException {
        return List.of(new ObjectMapper().readValue(file.toFile(), Expiry[].class));
    }

    /** The market, and then the bookings, spread over the stocks and four books. */
    List<Event> opening(Kind kind, int trades) {
        return opening(kind, trades, ModelName.BLACK_SCHOLES);
    }

    List<Event> opening(Kind kind, int trades, ModelName model) {
        List<Event> events = new ArrayList<>();
        events.add(event(
                "rates",
                "'curve':["
                        + Map.of(30, 0.043, 91, 0.0425, 182, 0.041, 365, 0.039, 730, 0.037, 1826, 0.0375)
                                .entrySet()
                                .stream()
                                .sorted(Map.Entry.comparingByKey())
                                .map(pillar ->
                                        "{'date':'" + day(pillar.getKey()) + "','rate':" + pillar.getValue() + "}")
                                .collect(Collectors.joining(","))
                        + "]"));
        for (Stock stock : stocks) {
            int first = random.nextInt(3, 91);
            double amount = stock.level(0.002, 0.009);
            events.add(Tick.of(START, stock.symbol, stock.spot));
            events.add(event(
                    "dividends",
                    "'symbol':'" + stock.symbol + "','cash':["
                            + IntStream.range(0, 12)
                                    .mapToObj(i -> "{'date':'" + day(first + 91 * i) + "','amount':" + amount + "}")
                                    .collect(Collectors.joining(","))
                            + "]"));
            events.add(stock.quote(START));
            if (model != ModelName.BLACK_SCHOLES) {
                events.add(event("model", "'symbol':'" + stock.symbol + "','name':'" + model.text() + "'"));
            }
        }
        if (kind == Kind.BASKET || kind == Kind.RAINBOW) {
            Map.of("'S0','S1'", 0.6, "'S0','S2'", 0.45, "'S1','S2'", 0.7).entrySet().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .forEach(pair -> events.add(
                            event("correlation", "'symbols':[" + pair.getKey() + "],'value':" + pair.getValue())));
        }
        double[] loadings =
                kind == Kind.WORST_OF ? random.doubles(stocks.size(), 0.6, 0.9).toArray() : new double[0];
        for (int i = 0; i < loadings.length; i++) {
            for (int j = 0; j < i; j++) {
                events.add(event(
                        "correlation", "'symbols':['S" + i + "','S" + j + "'],'value':" + loadings[i] * loadings[j]));
            }
        }
        for (int i = 0; i < trades; i++) {
            String terms = terms(kind, stocks.get(i % stocks.size()));
            events.add(event(
                    "book",
                    "'tradeId':'T" + i + "','book':'B" + i % 4 + "','quantity':" + random.nextInt(1, 10)
                            + ",'product':{" + terms + "}"));
        }
        return events;
    }

    /** The next tick or surface. The stocks take turns at both. */
    Event next() {
        if (due.isEmpty()) {
            int which = (int) (ticks % stocks.size());
            long round = ticks++ / stocks.size();
            Instant time = START.plus(1_000_000 * ticks / ((long) TICKS_A_SECOND * stocks.size()), ChronoUnit.MICROS);
            Stock stock = stocks.get(which);
            stock.spot *= Math.exp(
                    random.nextGaussian() * stock.vols.shortVol() / Math.sqrt(TICKS_A_SECOND * TRADING_SECONDS));
            due.add(Tick.of(time, stock.symbol, Math.rint(1e4 * stock.spot) / 1e4));
            if ((round + 1 + which * TICKS_A_QUOTE / stocks.size()) % TICKS_A_QUOTE == 0) {
                stock.vols.move(random, 0.003);
                due.add(stock.quote(time));
            }
        }
        return due.remove();
    }

    private String terms(Kind kind, Stock stock) {
        String on = "'underlying':'" + stock.symbol + "',";
        String right = "'right':'" + (random.nextBoolean() ? "call" : "put") + "',";
        String struck = on + right + "'strike':" + stock.level(0.85, 1.15) + ",";
        String expiry = "'expiry':'" + day(4 + 7 * random.nextInt(2, 101)) + "'";
        int first = random.nextInt(1, 6);
        int last = first + 7 * random.nextInt(12, 53);
        String weekly = schedule(first, last, "1w") + ",'expiry':'" + day(last) + "'";
        boolean isUp = random.nextInt(5) < 2;
        String knock = "'kind':'barrier','knock':'" + (random.nextBoolean() ? "in" : "out") + "',"
                + (isUp
                        ? "'direction':'up','barrier':" + stock.level(1.2, 1.5)
                        : "'direction':'down','barrier':" + stock.level(0.6, 0.8))
                + ",";
        int start = random.nextInt(1, 61);
        return switch (kind) {
            case EUROPEAN -> "'kind':'vanilla'," + struck + expiry;
            case AMERICAN -> "'kind':'vanilla','exercise':'american'," + struck + expiry;
            case BARRIER -> knock + struck + expiry;
            case ASIAN -> "'kind':'asian'," + struck + "'fixingDates':" + weekly;
            case DISCRETE_BARRIER -> knock + struck + "'monitoring':" + weekly;
            case TOUCH ->
                "'kind':'touch','direction':'down','pays':'at-hit'," + on + "'barrier':" + stock.level(0.6, 0.85)
                        + ",'expiry':'" + day(last) + "'";
            case CLIQUET ->
                "'kind':'cliquet','style':'multiplicative','floor':1," + on + "'cap':"
                        + random.nextInt(1_050, 1_201) / 1e3 + ",'resetDates':" + schedule(start, start + 728, "13w");
            case SHOUT -> "'kind':'shout'," + struck + expiry;
            case VARIANCE_SWAP ->
                "'kind':'variance-swap','strike':0.27,'vegaNotional':1," + on + "'fixingDates':"
                        + schedule(1, 4 + 7 * random.nextInt(8, 157), "1d");
            case BASKET -> "'kind':'basket'," + right + onAll(100.0 / stocks.size()) + expiry;
            case RAINBOW ->
                "'kind':'rainbow','payoff':'" + (isUp ? "call-on-max" : "put-on-min") + "'," + onAll(100) + expiry;
            case AUTOCALLABLE -> note(stock, 1);
            case WORST_OF -> note(stock, 3);
            case MIXED -> terms(anyKind(), stock);
        };
    }

    /** One to three years of quarterly dates, on this stock and others. */
    private String note(Stock stock, int names) {
        Set<Stock> chosen = new LinkedHashSet<>(List.of(stock));
        while (chosen.size() < names) {
            chosen.add(stocks.get(random.nextInt(stocks.size())));
        }
        int first = random.nextInt(10, 91);
        return "'kind':'autocallable','notional':100,'callLevel':1,'couponLevel':0.7,'underlyings':"
                + chosen.stream().map(each -> "'" + each.symbol + "'").toList()
                + ",'initial':"
                + chosen.stream().map(each -> each.level(0.9, 1.15)).toList() + ",'observationDates':"
                + schedule(first, first + 91 * random.nextInt(3, 12), "13w")
                + ",'coupon':" + random.nextInt(150, 351) / 1e4 + ",'memory':" + random.nextBoolean() + ",'barrier':"
                + random.nextInt(55, 71) / 1e2;
    }

    private String onAll(double worth) {
        return "'underlyings':"
                + stocks.stream().map(stock -> "'" + stock.symbol + "'").toList() + ",'weights':"
                + stocks.stream().map(stock -> worth / stock.first).toList() + ",'strike':"
                + random.nextInt(8_500, 11_501) / 1e2 + ",";
    }

    private Kind anyKind() {
        return Stream.of(Kind.values())
                .flatMap(kind -> Collections.nCopies(kind.share, kind).stream())
                .skip(random.nextInt(100))
                .findFirst()
                .orElseThrow();
    }

    private static String schedule(int from, int to, String every) {
        return "{'from':'" + day(from) + "','to':'" + day(to) + "','every':'" + every + "'}";
    }

    private static LocalDate day(int days) {
        return LocalDate.ofInstant(START, ZoneOffset.UTC).plusDays(days);
    }

    private static Event event(String type, String fields) {
        return Json.event(SampleBook.line(type, START, fields));
    }

    private final class Stock {
        final String symbol;
        final double first = random.nextInt(2_000, 50_000) / 1e2;
        final SimulatedSurface vols = new SimulatedSurface(
                random.nextDouble(0.16, 0.42),
                random.nextDouble(0.22, 0.32),
                random.nextDouble(-0.7, -0.4),
                random.nextDouble(0.7, 1));
        final double firstVol = vols.shortVol();
        double spot = first;

        Stock(String symbol) {
            this.symbol = symbol;
        }

        double level(double low, double high) {
            return Math.rint(100 * first * random.nextDouble(low, high)) / 100;
        }

        Volatility quote(Instant time) {
            if (real.isEmpty()) {
                return vols.quote(
                        time,
                        symbol,
                        spot,
                        first,
                        EXPIRIES.stream().map(SampleDesk::day).toList());
            }
            List<Volatility.Smile> smiles = real.stream()
                    .map(row -> new Volatility.Smile(
                            new Moment.Close(day(row.days)),
                            row.moneyness.stream().map(share -> share * first).toList(),
                            row.vols.stream()
                                    .map(vol -> vol * vols.shortVol() / firstVol)
                                    .toList()))
                    .toList();
            return new Volatility(new Moment.Exact(time), null, symbol, null, List.of(), smiles, Quoted.FORWARD);
        }
    }
}
