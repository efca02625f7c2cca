package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.engine.JointLognormal;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.PrincipalComponents;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prices European options on the best or worst of many holdings. The part of their risk that moves all of them alike
 * cannot change which is best, so it is integrated by Black's formula and only the rest is simulated. All Greeks come
 * from the one pass.
 *
 * @param general takes what this cannot: cash dividends, exchanges, and dynamics that are not lognormal
 */
record RainbowPricer(SamplingSettings sampling, PathPricer<RainbowOption> general) implements Pricer<RainbowOption> {
    /** Left to the engine, paths are doubled until the error is this share of the largest holding, or too many. */
    private static final double TOLERANCE = 4e-5;

    private static final int FEWEST_ROUNDS = 4;
    private static final int MAX_NORMALS = 1 << 23;

    /** Two holdings count as tied, for their cross gamma, within this many deviations of their ratio. */
    private static final double TIE = 0.08;

    @Override
    public Optional<String> refusal(RainbowOption rainbow, Market market) {
        List<Model> models = market.models(rainbow);
        if (rainbow.exerciseDates().size() > 1) {
            return Optional.of("cannot exercise early");
        }
        return isGeneral(rainbow, models)
                ? general.refusal(rainbow, market)
                : Simulation.refusal(models, models.get(0).years(rainbow.expiry()));
    }

    @Override
    public Estimate value(RainbowOption rainbow, Market market) {
        List<Model> models = market.models(rainbow);
        if (isGeneral(rainbow, models)) {
            return general.value(rainbow, market);
        }
        JointLognormal joint =
                new JointLognormal(rainbow.underlyings(), rainbow.weights(), models, market, rainbow.expiry());
        Pass pass = new Pass(rainbow, joint, sampling.seededBy(rainbow));
        double allowed = TOLERANCE * Arrays.stream(joint.forwards()).max().orElseThrow();
        int rounds = sampling.paths() > 0 ? sampling.rounds(1, 0) : FEWEST_ROUNDS;
        SampleStatistics.Mean mean = pass.run(rounds);
        for (; sampling.paths() == 0 && mean.error() > allowed && pass.normals() < MAX_NORMALS; rounds *= 2) {
            mean = pass.run(rounds);
        }
        double missed =
                TerminalContracts.tailPayoff(rainbow.weights(), models, rainbow.expiry()) / pass.statistics.paths() / 4;
        return new Estimate(
                joint.discount() * Math.max(mean.value(), 0),
                joint.discount() * (mean.error() + missed + 1e-12 * mean.value()),
                pass.greeks(joint, mean.value()),
                null);
    }

    @Override
    public Optional<Function<Market, Estimate>> coarse(RainbowOption rainbow, Market market) {
        return general.coarse(rainbow, market);
    }

    private static boolean isGeneral(RainbowOption rainbow, List<Model> models) {
        return rainbow.payoff() == Rainbow.Payoff.EXCHANGE
                || models.stream()
                        .anyMatch(model -> !model.dynamics().isLognormal()
                                || model.hasCashDividends(model.years(rainbow.expiry())));
    }

    /** The sums over the paths so far. */
    private static final class Pass {
        private static final int BLOCK = NormalGenerator.BLOCK;

        private final int n;
        private final int side;
        private final int sign;
        private final double strike;
        private final double cash;
        private final double[][] covariance;
        private final double common;
        private final double[] logForwards;
        private final double[][] loadings;
        private final NormalGenerator draws;
        private final SampleStatistics statistics;
        private final double[][] logs;
        private final double[][] rows;

        // For each holding, where it leads: the payoff's slope in its log, and that times the log's own shock.
        private final double[] first;
        private final double[] scaled;
        private final double[][] ties;

        Pass(RainbowOption rainbow, JointLognormal joint, SamplingSettings sampling) {
            Rainbow.Payoff payoff = rainbow.payoff();
            side = payoff == Rainbow.Payoff.CALL_ON_MIN || payoff == Rainbow.Payoff.PUT_ON_MIN ? -1 : 1;
            sign = payoff == Rainbow.Payoff.PUT_ON_MAX || payoff == Rainbow.Payoff.PUT_ON_MIN ? -1 : 1;
            strike = rainbow.strike();
            cash = payoff == Rainbow.Payoff.BEST_OF_OR_CASH ? strike : 0;
            logForwards = Arrays.stream(joint.forwards()).map(Math::log).toArray();
            n = logForwards.length;
            covariance = joint.covariance();
            common = commonVariance(covariance);
            PrincipalComponents rest = new PrincipalComponents(
                    Stream.of(covariance)
                            .map(row -> Arrays.stream(row)
                                    .map(each -> each - common)
                                    .toArray())
                            .toArray(double[][]::new),
                    0);
            loadings = IntStream.range(0, rest.rank()).mapToObj(rest::loadings).toArray(double[][]::new);
            draws = new NormalGenerator(sampling, loadings.length);
            logs = new double[n][BLOCK];
            rows = new double[sampling.control() ? n + 1 : 1][BLOCK];
            statistics = new SampleStatistics(rows.length - 1);
            first = new double[n];
            scaled = new double[n];
            ties = new double[n][n];
        }

        /** The most variance that a shock common to all can have: that of their least risky mix. */
        private static double commonVariance(double[][] covariance) {
            PrincipalComponents components = new PrincipalComponents(covariance, 0);
            double precision = 0;
            for (int k = 0; k < covariance.length; k++) {
                double along = SampleStatistics.sum(components.direction(k));
                precision += Math.abs(along) < 1e-7 ? 0 : along * along / components.variance(k);
            }
            return 1 / precision;
        }

        long normals() {
            return statistics.paths() * n;
        }

        SampleStatistics.Mean run(int rounds) {
            for (int block = 0; block < rounds * SamplingSettings.BATCHES; block++) {
                Cancellation.check();
                Kernels kernels = KernelSelector.forWork(n * n * BLOCK);
                double[][] normals = draws.next(block % SamplingSettings.BATCHES);
                for (int i = 0; i < n; i++) {
                    Arrays.fill(logs[i], (common - covariance[i][i]) / 2);
                    for (int k = 0; k < loadings.length; k++) {
                        kernels.axpy(loadings[k][i], normals[k], 0, logs[i], 0, BLOCK);
                    }
                    if (rows.length > 1) {
                        double[] control = rows[i];
                        System.arraycopy(logs[i], 0, control, 0, BLOCK);
                        kernels.exp(control, 0, BLOCK);
                        Arrays.setAll(control, p -> control[p] - 1);
                    }
                }
                Arrays.setAll(rows[rows.length - 1], this::pay);
                statistics.add(block % SamplingSettings.BATCHES, rows, kernels);
            }
            return statistics.mean();
        }

        private double pay(int p) {
            int leader = 0;
            int runnerUp = 0;
            double best = Double.NEGATIVE_INFINITY;
            double next = best;
            for (int i = 0; i < n; i++) {
                double level = side * (logForwards[i] + logs[i][p]);
                if (level > next) {
                    runnerUp = level > best ? leader : i;
                    next = Math.min(level, best);
                    leader = level > best ? i : leader;
                    best = Math.max(level, best);
                }
            }
            double forward = Math.exp(side * best);
            double deviation = Math.sqrt(Math.max(common, 1e-30));
            double d1 = (side * best - Math.log(strike)) / deviation + deviation / 2;
            double slope = sign * forward * Normal.cdf(sign * d1);
            double curvature = forward * Normal.pdf(d1) / deviation;
            first[leader] += slope;
            scaled[leader] +=
                    slope * (logs[leader][p] + (common - covariance[leader][leader]) / 2) + common * curvature;
            double apart =
                    covariance[leader][leader] + covariance[runnerUp][runnerUp] - 2 * covariance[leader][runnerUp];
            double gap = best - next;
            if (apart > 1e-14 && gap * gap < TIE * TIE * apart) {
                ties[leader][runnerUp] +=
                        side * (slope - side * gap / 2 * (slope + curvature)) / (2 * TIE * Math.sqrt(apart));
            }
            return cash + slope - sign * strike * Normal.cdf(sign * (d1 - deviation));
        }

        /**
         * Each row of second derivatives, summed against the covariances, is a pathwise vega; that fixes its diagonal.
         */
        Greeks greeks(JointLognormal joint, double expected) {
            double paths = (double) statistics.paths();
            double[][] second = new double[n][n];
            for (int i = 0; i < n; i++) {
                double rest = scaled[i] / paths;
                for (int j = 0; j < n; j++) {
                    second[i][j] = -(ties[i][j] + ties[j][i]) / paths;
                    rest -= second[i][j] * covariance[i][j];
                }
                second[i][i] = covariance[i][i] > 1e-10 ? rest / covariance[i][i] : -SampleStatistics.sum(second[i]);
            }
            return joint.greeks(
                    expected, Arrays.stream(first).map(sum -> sum / paths).toArray(), second);
        }
    }
}
