package dev.pawl.benchmarks;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Measures Heston's numerics on one core beside QuantLib's. Pawl has its defaults, and QuantLib the
 * cheapest of its settings that meets a tolerance which those defaults also meet.
 */
final class HestonRun {
    private static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");
    private static final HestonParameters PARAMETERS = new HestonParameters(0.22 * 0.22, 2, 0.26 * 0.26, 0.6, -0.65);

    /** On a spot of 100. */
    private static final double FORMULA_TOLERANCE = 1e-6;

    private static final double GRID_TOLERANCE = 2e-3;

    private final QuantLibPeer peer;
    private final double seconds;

    private HestonRun(QuantLibPeer peer, double seconds) {
        this.peer = peer;
        this.seconds = seconds;
    }

    static void report(boolean isShort) throws IOException, InterruptedException {
        Optional<QuantLibPeer> peer = QuantLibPeer.build("heston");
        if (peer.isPresent()) {
            HestonRun run = new HestonRun(peer.get(), isShort ? 0.5 : 2);
            MarkdownTable.header("job", "Pawl, ms", "QuantLib, ms", "ratio", "Pawl's error", "QuantLib's error");
            run.europeans();
            run.calibration();
            run.grid("american", new American("A", Right.PUT, 105, days(365)));
            run.grid(
                    "barrier", new ContinuousBarrier("A", Right.PUT, 105, days(365), Direction.DOWN, Knock.OUT, 75, 0));
        }
    }

    private void europeans() throws IOException, InterruptedException {
        List<European> book = IntStream.range(0, 200)
                .mapToObj(i -> new European("A", Right.PUT, 80 + 2 * (i % 20), days(70 * (1 + i / 20))))
                .toList();
        double[] exact = peer.run("european", 1e-3, List.of(192));
        ToDoubleFunction<IntToDoubleFunction> error = price -> IntStream.range(0, book.size())
                .mapToDouble(i -> Math.abs(price.applyAsDouble(i) - exact[i + 1]))
                .max()
                .orElseThrow();
        int points = 8;
        double missed;
        do {
            points += 8;
            double[] trial = peer.run("european", 1e-3, List.of(points));
            missed = error.applyAsDouble(i -> trial[i + 1]);
        } while (missed > FORMULA_TOLERANCE && points < 192);
        // Each round is at a new time, so that no table is left from the round before.
        double own = milliseconds(round -> {
            Market market = market().at(NOW.plusNanos(round));
            book.forEach(option -> Objects.requireNonNull(Valuer.best().value(option, market)));
        });
        row(
                "200 Europeans over 10 expiries, with Greeks",
                own,
                peer.run("european", seconds, List.of(points))[0],
                error.applyAsDouble(i -> Valuer.best().price(book.get(i), market())),
                missed);
    }

    private void calibration() throws IOException, InterruptedException {
        List<Number> quotes = new ArrayList<>(List.of(DaxSurface.SPOT));
        for (int i = 0; i < DaxSurface.DAYS.length; i++) {
            for (double[] row : DaxSurface.QUOTES) {
                quotes.addAll(List.of(DaxSurface.DAYS[i], DaxSurface.zeroRate(DaxSurface.DAYS[i]), row[0], row[i + 1]));
            }
        }
        Market dax = DaxSurface.market(NOW);
        HestonCalibration.Fit fit = Heston.fit(dax, "DAX");
        double[] theirs = peer.run("calibrate", seconds, quotes);
        row(
                "the DAX fit; squared vol points",
                milliseconds(round -> Heston.fit(dax, "DAX")),
                theirs[0],
                fit.quotes() * Math.pow(100 * fit.rmsError(), 2),
                theirs[1]);
    }

    private void grid(String product, Claim claim) throws IOException, InterruptedException {
        Market market = market();
        double exact = Valuer.of("fd:steps=144").price(claim, market);
        int steps = 16;
        while (steps < 180 && Math.abs(peer.run(product, 1e-3, List.of(steps))[1] - exact) > GRID_TOLERANCE) {
            steps = steps * 3 / 2;
        }
        double[] theirs = peer.run(product, seconds, List.of(steps));
        row(
                "a fresh " + product + " put",
                milliseconds(round -> Valuer.best().price(claim, market)),
                theirs[0],
                Math.abs(Valuer.best().price(claim, market) - exact),
                Math.abs(theirs[1] - exact));
    }

    /** The CPU time of a job: the least of a few windows, of which the first warm the compiler up. */
    private double milliseconds(IntConsumer job) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        double best = Double.POSITIVE_INFINITY;
        for (int window = 0, round = 0; window < 5; window++) {
            long start = threads.getCurrentThreadCpuTime();
            int first = round;
            while (threads.getCurrentThreadCpuTime() - start < seconds * 1e9) {
                job.accept(round++);
            }
            best = Math.min(best, (threads.getCurrentThreadCpuTime() - start) / 1e6 / (round - first));
        }
        return best;
    }

    private static void row(String job, double own, double theirRate, double ownError, double theirError) {
        double theirs = 1e3 / theirRate;
        MarkdownTable.row(
                job,
                MarkdownTable.figure(own),
                MarkdownTable.figure(theirs),
                MarkdownTable.figure(theirs / own),
                String.format(Locale.ROOT, "%.4g", ownError),
                String.format(Locale.ROOT, "%.4g", theirError));
    }

    private static Market market() {
        Market flat = Market.flat(NOW, "A", 100, 0.04, 0.01, 0);
        return flat.with(flat.asset("A").withDynamics(Heston.of(PARAMETERS)));
    }

    private static Instant days(int days) {
        return NOW.plus(Duration.ofDays(days));
    }
}
