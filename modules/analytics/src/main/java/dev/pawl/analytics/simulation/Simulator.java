package dev.pawl.analytics.simulation;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * Simulates a market's spots as correlated geometric Brownian motions or under Heston's model, with its rates, yields and dividends.
 * Thread-safe.
 */
public final class Simulator {
    /** Prices are written to ten significant digits. */
    private static final MathContext DIGITS = new MathContext(10);

    private final List<String> symbols;
    private final List<Model> models;
    /** By symbol, for those whose variance is Heston's. */
    private final Map<String, HestonParameters> hestons = new HashMap<>();

    private final Dynamics dynamics;
    private final RealMatrix factor;
    private final Instant start;

    /** Throws an {@link UnpriceableException} if the market lacks something, or its correlations are impossible. */
    public Simulator(Market market, List<String> symbols, Dynamics dynamics) {
        this.symbols = List.copyOf(symbols);
        this.dynamics = dynamics;
        start = market.now();
        Dynamics.Variance given = dynamics.variance();
        for (String symbol : symbols) {
            if (given != null) {
                hestons.put(
                        symbol,
                        new HestonParameters(given.v0(), given.kappa(), given.theta(), given.xi(), given.rho()));
            } else if (dynamics.realisedVol() == null && market.asset(symbol).dynamics() instanceof Heston heston) {
                hestons.put(symbol, heston.fittedTo(market, symbol).parameters(market.carry(symbol)));
            }
        }
        models = symbols.stream()
                .map(symbol -> dynamics.realisedVol() == null && !hestons.containsKey(symbol)
                        ? market.model(symbol, null)
                        : market.carry(symbol))
                .toList();
        factor = factor(market);
    }

    /**
     * A tick for every symbol at each step, with the steps counted back from {@code end} so that one falls on it.
     * Paths with the same seed and different numbers are independent.
     */
    public Stream<Tick> ticks(Instant end, Duration step, long seed, int path) {
        long steps = Duration.between(start, end).minusNanos(1).dividedBy(step) + 1;
        Walk walk = walk(seed, path);
        return LongStream.range(0, steps)
                .mapToObj(i -> walk.to(end.minus(step.multipliedBy(steps - 1 - i))))
                .flatMap(List::stream);
    }

    /** One path, to be taken a step at a time. */
    public Walk walk(long seed, int path) {
        return new Walk(new SplittableRandom(new SplittableRandom(seed).nextLong() + path).split());
    }

    /** A path under way. Not thread-safe. */
    public final class Walk {
        private final SplittableRandom random;
        private final double[] spots = models.stream().mapToDouble(Model::spot).toArray();
        private final Map<String, HestonWalk> variances = new HashMap<>();
        private double now;

        private Walk(SplittableRandom random) {
            this.random = random;
            hestons.forEach((symbol, heston) -> variances.put(symbol, new HestonWalk(heston)));
        }

        /** A tick for every symbol at a time later than the last. */
        public List<Tick> to(Instant time) {
            double from = now;
            double length = Years.between(start, time) - from;
            int steps = hestons.isEmpty() ? 1 : (int) Math.ceil(length / HestonWalk.LONGEST_STEP);
            for (int k = 1; k <= steps; k++) {
                step(k == steps ? Years.between(start, time) : from + length * k / steps);
            }
            // A tick must be positive, even for a share that a dividend has wiped out.
            return IntStream.range(0, spots.length)
                    .mapToObj(i -> Tick.of(
                            time, symbols.get(i), new BigDecimal(Math.max(spots[i], 1e-9), DIGITS).doubleValue()))
                    .toList();
        }

        private void step(double next) {
            double[] shocks = factor.operate(DoubleStream.generate(random::nextGaussian)
                    .limit(spots.length)
                    .toArray());
            for (int i = 0; i < spots.length; i++) {
                Model model = models.get(i);
                Double vol = dynamics.realisedVol();
                HestonWalk heston = variances.get(symbols.get(i));
                double variance = vol == null ? model.variance(now, next) : vol * vol * (next - now);
                double drift = model.growth(next) - model.growth(now) + dynamics.excessReturn() * (next - now);
                double move = heston == null
                        ? drift - variance / 2 + Math.sqrt(variance) * shocks[i]
                        : drift + heston.step(next - now, shocks[i], random.nextGaussian());
                spots[i] *= Math.exp(move + jumps(next - now));
                for (Model.Drop drop : model.dropsUpTo(next)) {
                    spots[i] = drop.time() > now ? drop.exPrice(spots[i]) : spots[i];
                }
            }
            now = next;
        }

        private double jumps(double years) {
            Dynamics.Jumps jumps = dynamics.jumps();
            double log = -jumps.rate() * years * Math.expm1(jumps.mean() + jumps.deviation() * jumps.deviation() / 2);
            for (double waited = random.nextExponential();
                    waited < jumps.rate() * years;
                    waited += random.nextExponential()) {
                log += random.nextGaussian(jumps.mean(), jumps.deviation());
            }
            return log;
        }
    }

    private RealMatrix factor(Market market) {
        int n = symbols.size();
        Double otherwise = dynamics.correlation();
        double[][] matrix = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                boolean quoted =
                        i == j || market.correlations().containsKey(SymbolPair.of(symbols.get(i), symbols.get(j)));
                if (!quoted && otherwise == null) {
                    throw new InvalidInputException(
                            "--correlation",
                            "is needed, since the events give none for " + symbols.get(i) + " and " + symbols.get(j));
                }
                matrix[i][j] =
                        quoted || otherwise == null ? market.correlation(symbols.get(i), symbols.get(j)) : otherwise;
            }
        }
        EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(matrix, false));
        RealMatrix root = eigen.getV().copy();
        for (int j = 0; j < n; j++) {
            Check.that(
                    eigen.getRealEigenvalue(j) > -1e-10,
                    "--correlation",
                    "no market can have these correlations between " + String.join(", ", symbols));
            root.setColumnVector(
                    j, root.getColumnVector(j).mapMultiply(Math.sqrt(Math.max(eigen.getRealEigenvalue(j), 0))));
        }
        return root;
    }
}
