package dev.pawl.benchmarks;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Tick;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A repeatable book of puts struck within 10% of the spot and expiring on one of 83 weekly dates, in four books, and
 * then ticks a quarter of a second apart that each move one spot by about a basis point.
 */
final class SampleBook {
    static final Instant START = Instant.parse("2026-06-01T09:00:00Z");
    static final double SPOT = 100;
    static final double RATE = 0.04;
    static final double YIELD = 0.01;
    static final double VOL = 0.25;
    private static final int BOOKS = 4;

    /** A product, and its percentage of the mixed book. */
    enum Kind {
        EUROPEAN(40),
        AMERICAN(25),
        BARRIER(15),
        ASIAN(10),
        DISCRETE_BARRIER(4),
        CLIQUET(3),
        SHOUT(3),
        LOOKBACK(0),
        /** Each expires at a time of its own, so that no two can share a solve. */
        UNSHARED_AMERICAN(0);

        final int share;

        Kind(int share) {
            this.share = share;
        }
    }

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] spots;
    private final String[] symbols;
    private long ticks;

    SampleBook(int symbolCount) {
        spots = new double[symbolCount];
        Arrays.fill(spots, SPOT);
        symbols = IntStream.range(0, symbolCount).mapToObj(i -> "S" + i).toArray(String[]::new);
    }

    /** Writes a log on one symbol. With {@code movesVol}, a new vol comes before every tick. */
    static void write(Path file, Kind kind, int trades, int ticks, boolean movesVol) throws IOException {
        SampleBook book = new SampleBook(1);
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            for (String line : book.market()) {
                out.write(line + "\n");
            }
            for (int i = 0; i < trades; i++) {
                out.write(book.booking(i, kind) + "\n");
            }
            for (int i = 0; i < ticks; i++) {
                Tick tick = book.nextTick();
                if (movesVol) {
                    out.write(line(
                                    "volatility",
                                    book.now(),
                                    "'symbol':'S0','vol':" + (VOL + book.between(-0.005, 0.005, 1e6)))
                            + "\n");
                }
                out.write(line("tick", book.now(), "'symbol':'S0','price':" + tick.level()) + "\n");
            }
        }
    }

    /** The opening market, as JSON lines. */
    List<String> market() {
        List<String> lines = new ArrayList<>(List.of(line("rates", START, "'rate':" + RATE)));
        for (String symbol : symbols) {
            lines.add(line("volatility", START, "'symbol':'" + symbol + "','vol':" + VOL));
            lines.add(line("dividends", START, "'symbol':'" + symbol + "','yield':" + YIELD));
            lines.add(line("tick", START, "'symbol':'" + symbol + "','price':" + SPOT));
        }
        return lines;
    }

    /** A kind drawn by its share of the mixed book. */
    Kind anyKind() {
        int left = random.nextInt(100);
        for (Kind kind : Kind.values()) {
            left -= kind.share;
            if (left < 0) {
                return kind;
            }
        }
        throw new IllegalStateException("the shares must add up to 100");
    }

    String booking(int number, Kind kind) {
        String product = "{'underlying':'" + symbols[number % symbols.length] + "'," + terms(kind) + "}";
        return line(
                "book",
                now(),
                "'tradeId':'T" + number + "','book':'B" + number % BOOKS + "','quantity':" + random.nextInt(1, 10)
                        + ",'product':" + product);
    }

    Tick nextTick() {
        int which = random.nextInt(symbols.length);
        spots[which] *= 1 + 1e-4 * random.nextGaussian();
        return tick(which, Math.rint(spots[which] * 1e4) / 1e4);
    }

    /** The next tick, at a price that is not remembered. */
    Tick tick(int symbol, double price) {
        ticks++;
        return Tick.of(now(), symbols[symbol], price);
    }

    /** A quote of vols, as the fields that follow the symbol. */
    SymbolEvent vol(String symbol, String quote) {
        return (SymbolEvent) Json.event(line("volatility", now(), "'symbol':'" + symbol + "'," + quote));
    }

    /** The book of a symbol's trades, provided that the number of symbols is a multiple of the number of books. */
    static String bookOf(String symbol) {
        return "B" + Integer.parseInt(symbol.substring(1)) % BOOKS;
    }

    double spot(int symbol) {
        return spots[symbol];
    }

    Instant now() {
        return START.plusMillis(250 * ticks);
    }

    private String terms(Kind kind) {
        String put = "'right':'put','strike':" + between(90, 110, 100);
        int days = 7 * random.nextInt(8, 91);
        String anyWeek = put + ",'expiry':'" + day(days) + "'";
        String halfYear = put + ",'expiry':'" + day(182) + "'";
        String knockOut = "'kind':'barrier','direction':'down','knock':'out',";
        return switch (kind) {
            case EUROPEAN -> "'kind':'vanilla'," + anyWeek;
            case AMERICAN -> "'kind':'vanilla','exercise':'american'," + anyWeek;
            case UNSHARED_AMERICAN ->
                "'kind':'vanilla','exercise':'american'," + put + ",'expiry':'"
                        + START.plusSeconds(86_400L * days + random.nextInt(86_400)) + "'";
            case BARRIER -> knockOut + anyWeek + ",'barrier':" + between(60, 80, 100);
            case ASIAN -> "'kind':'asian'," + halfYear + ",'fixingDates':" + schedule("1w", 182);
            case DISCRETE_BARRIER -> knockOut + halfYear + ",'barrier':80,'monitoring':" + schedule("1w", 182);
            case CLIQUET ->
                "'kind':'cliquet','style':'multiplicative','floor':1,'cap':" + between(1.05, 1.2, 1_000)
                        + ",'resetDates':" + schedule("13w", 735);
            case SHOUT -> "'kind':'shout'," + anyWeek;
            case LOOKBACK -> "'kind':'lookback'," + halfYear + ",'monitoring':" + schedule("1w", 182);
        };
    }

    private double between(double low, double high, double perUnit) {
        return Math.rint(random.nextDouble(low, high) * perUnit) / perUnit;
    }

    private static String schedule(String every, int days) {
        return "{'from':'" + day(7) + "','to':'" + day(days) + "','every':'" + every + "'}";
    }

    private static LocalDate day(int days) {
        return LocalDate.ofInstant(START, ZoneOffset.UTC).plusDays(days);
    }

    /** {@code fields} are JSON with single quotes. */
    static String line(String type, Instant time, String fields) {
        return ("{'type':'" + type + "','time':'" + time + "'," + fields + "}").replace('\'', '"');
    }
}
