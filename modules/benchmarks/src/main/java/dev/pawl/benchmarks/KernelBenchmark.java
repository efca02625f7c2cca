package dev.pawl.benchmarks;

import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.simd.EuropeanColumns;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import net.finmath.functions.AnalyticFormulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * JMH: the price and five Greeks of 1,024 European calls on a spot tick, by the vector and scalar kernels and by
 * finmath-lib.
 */
@State(Scope.Thread)
@OperationsPerInvocation(KernelBenchmark.ROWS)
public class KernelBenchmark {
    static final int ROWS = 1_024;

    private static final double RATE = SampleBook.RATE;
    private static final double VOL = SampleBook.VOL;

    private final Kernels vectors = KernelSelector.vector().orElseThrow();
    private final EuropeanColumns columns = new EuropeanColumns(ROWS);
    private final double[] strikes =
            new SplittableRandom(1).doubles(ROWS, 90, 110).toArray();
    private final double[] expiries =
            new SplittableRandom(2).doubles(ROWS, 0.15, 1.75).toArray();
    private int ticks;

    /** With no yield, since finmath-lib's formulas take none. */
    public KernelBenchmark() {
        for (int i = 0; i < ROWS; i++) {
            double growth = Math.exp(RATE * expiries[i]);
            columns.add(
                    new EuropeanColumns.Terms(
                            1,
                            strikes[i],
                            expiries[i],
                            VOL * VOL,
                            0,
                            growth,
                            1 / growth,
                            false,
                            EuropeanColumns.CashDividends.NONE),
                    1);
        }
    }

    @Benchmark
    public PriceAndGreeks vector() {
        return columns.reprice(vectors, new EuropeanColumns.Tick(nextSpot(), 0, RATE, RATE, false));
    }

    @Benchmark
    public PriceAndGreeks scalar() {
        return columns.reprice(KernelSelector.scalar(), new EuropeanColumns.Tick(nextSpot(), 0, RATE, RATE, false));
    }

    @Benchmark
    public double finmath() {
        double spot = nextSpot();
        double sum = 0;
        for (int i = 0; i < ROWS; i++) {
            sum += AnalyticFormulas.blackScholesOptionValue(spot, RATE, VOL, expiries[i], strikes[i])
                    + AnalyticFormulas.blackScholesOptionDelta(spot, RATE, VOL, expiries[i], strikes[i])
                    + AnalyticFormulas.blackScholesOptionGamma(spot, RATE, VOL, expiries[i], strikes[i])
                    + AnalyticFormulas.blackScholesOptionVega(spot, RATE, VOL, expiries[i], strikes[i])
                    + AnalyticFormulas.blackScholesOptionTheta(spot, RATE, VOL, expiries[i], strikes[i])
                    + AnalyticFormulas.blackScholesOptionRho(spot, RATE, VOL, expiries[i], strikes[i]);
        }
        return sum;
    }

    private double nextSpot() {
        return SampleBook.SPOT + 0.01 * (ticks++ & 63);
    }

    static void report(boolean isShort) throws RunnerException {
        Collection<RunResult> results = new Runner(new OptionsBuilder()
                        .include(KernelBenchmark.class.getName())
                        .forks(1)
                        // Warm-up then waits for the compiler, however busy the machine is.
                        .jvmArgsAppend("-Xbatch")
                        .warmupIterations(isShort ? 3 : 5)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(isShort ? 1 : 3)
                        .measurementTime(TimeValue.seconds(1))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run();
        Map<String, Double> rates = new TreeMap<>();
        results.forEach(result -> rates.put(
                result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore()));
        double peer = Objects.requireNonNull(rates.get("finmath"));
        MarkdownTable.header("European, price and five Greeks", "valuations/s", "ratio to finmath-lib");
        rates.forEach(
                (name, rate) -> MarkdownTable.row(name, MarkdownTable.figure(rate), MarkdownTable.figure(rate / peer)));
    }
}
