package dev.pawl.pricing.simulation;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.CorrelationMatrix;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a contract over paths: its price with control variates, and its Greeks on the same random numbers. */
final class Simulation {
    /** About how many normals a price draws when the number of paths is left to the engine. */
    private static final int PRICE_BUDGET = 1 << 22;

    /** About how many steps of one underlying all the bumped scenarios together may take. */
    private static final double GREEKS_BUDGET = 1 << 24;

    /** A step that is not lognormal costs about so many that are. */
    private static final int INEXACT_STEP_COST = 3;

    private static final int COARSE_BLOCKS = 8;

    private static final int MAX_DIMENSIONS = 16_000;
    private static final double MAX_GREEKS_WORK = 2e10;

    /** Beyond this, too much of a lognormal's mean lies in paths that are never drawn. */
    private static final double MAX_VARIANCE = 6;

    /** With a stochastic vol, paths are doubled until the error is this share of the claim's size, or too many. */
    private static final double TOLERANCE = 3e-4;

    private static final double CASH_PAYOFF_TOLERANCE = 2e-3;
    /** The steps of all paths together that it takes even so, for the sake of its Greeks. */
    private static final double FEWEST_STEPS = 1 << 19;

    private static final int MAX_NORMALS = 1 << 26;

    private final ContingentClaim claim;
    private final List<String> symbols;
    private final PathContract contract;
    private final ShockCorrelator mixing;
    private final PathScenario base;
    private final SamplingSettings sampling;

    Simulation(
            ContingentClaim claim,
            List<Model> models,
            Market market,
            PathContract contract,
            SamplingSettings sampling) {
        this.claim = claim;
        symbols = claim.underlyings();
        this.contract = contract;
        this.sampling = sampling;
        mixing = new ShockCorrelator(CorrelationMatrix.of(symbols, market), symbols.size());
        base = new PathScenario(PathScenario.Role.BASE, models, mixing.base(), contract.times(models));
    }

    static Optional<String> refusal(List<Model> models, PathContract contract) {
        double assets = models.size();
        double dimensions = assets * (contract.times(models).length - 1);
        if (dimensions > MAX_DIMENSIONS
                || dimensions * Math.pow(assets, 3) * SamplingSettings.ROUND > MAX_GREEKS_WORK) {
            return Optional.of("there are too many dates and underlyings to simulate");
        }
        return refusal(models, contract.horizon());
    }

    static Optional<String> refusal(List<Model> models, double horizon) {
        return models.stream().anyMatch(model -> model.variance(horizon) > MAX_VARIANCE)
                ? Optional.of("paths cannot sample a total variance above " + (int) MAX_VARIANCE)
                : Optional.empty();
    }

    PathScenario base() {
        return base;
    }

    PathContract contract() {
        return contract;
    }

    double price(PathPayoff payoff) {
        return run(payoff, List.of(), 0).mean.value();
    }

    Estimate value(PathPayoff payoff) {
        return value(payoff, false);
    }

    /** {@code decides} is for a payoff with an exercise policy. */
    Estimate value(PathPayoff payoff, boolean decides) {
        GreekBumps bumps = new GreekBumps(claim, base, mixing, contract, decides);
        // Paths with a second factor are rougher in their inputs, and so need more.
        boolean isStepped =
                !base.models().stream().allMatch(model -> model.dynamics().isLognormal());
        double affordable = GREEKS_BUDGET
                / (isStepped && base.withSecondFactor().length == 0 ? INEXACT_STEP_COST : 1)
                / (dimensions() * (double) bumps.scenarios().size());
        int rounds = sampling.paths() > 0 ? rounds() : Math.min(rounds(), SamplingSettings.roundsWithin(affordable));
        Run run = run(payoff, bumps.scenarios(), rounds);
        double error = run.mean.error() + contract.tailPayoff() / run.paths + contract.bias() + leverageError();
        double price = run.mean.value();
        return new Estimate(price, error + 1e-12 * Math.abs(price), bumps.greeks(price, run.changes), null);
    }

    /** From a few paths and no controls. Its error is what the error of those paths may change by in a market close by. */
    Estimate coarseValue() {
        GreekBumps bumps = new GreekBumps(claim, base, mixing, contract, false);
        List<PathScenario> scenarios =
                Stream.concat(Stream.of(base), bumps.scenarios().stream()).toList();
        double[] means = new double[scenarios.size()];
        double[] paid = new double[NormalGenerator.BLOCK];
        PathBlock paths = new PathBlock(base, sampling);
        int blocks = contract.jumps() ? 4 * COARSE_BLOCKS : COARSE_BLOCKS;
        for (int block = 0; block < blocks; block++) {
            paths.draw(0);
            for (int i = 0; i < means.length; i++) {
                paths.simulate(scenarios.get(i));
                Arrays.fill(paid, 0);
                contract.payoff().pay(paths, paid);
                means[i] += SampleStatistics.sum(paid) / (blocks * NormalGenerator.BLOCK);
            }
        }
        List<Double> changes =
                Arrays.stream(means).skip(1).mapToObj(mean -> mean - means[0]).toList();
        return new Estimate(
                means[0],
                contract.tailPayoff() / (blocks * NormalGenerator.BLOCK),
                bumps.greeks(means[0], changes),
                null);
    }

    /** The base's mean, and how much more than the base each other scenario paid on the same paths. */
    private record Run(SampleStatistics.Mean mean, List<Double> changes, long paths) {}

    private Run run(PathPayoff payoff, List<PathScenario> bumped, int bumpedRounds) {
        List<PathPayoff> columns = new ArrayList<>();
        if (sampling.control()) {
            columns.addAll(contract.controls());
            for (int a = 0; a < symbols.size(); a++) {
                columns.addAll(List.of(ControlVariates.forward(a), ControlVariates.call(a)));
            }
        }
        for (int a : sampling.control() ? base.withSecondFactor() : new int[0]) {
            columns.addAll(HedgeControls.of(base, a));
        }
        SampleStatistics statistics = new SampleStatistics(columns.size());
        columns.add(payoff);
        double[][] rows = new double[columns.size()][NormalGenerator.BLOCK];
        double[] paid = rows[rows.length - 1];
        double[] changes = new double[bumped.size()];
        PathBlock paths = new PathBlock(base, sampling);
        int block = 0;
        for (; block < rounds() * SamplingSettings.BATCHES && !isEnough(block, statistics); block++) {
            paths.draw(block % SamplingSettings.BATCHES);
            paths.simulate(base);
            // The payoff goes first, as it decides where the controls stop.
            for (int i = rows.length - 1; i >= 0; i--) {
                Arrays.fill(rows[i], 0);
                columns.get(i).pay(paths, rows[i]);
            }
            statistics.add(block % SamplingSettings.BATCHES, rows, paths.kernels());
            double baseSum = SampleStatistics.sum(paid);
            for (int i = 0; i < changes.length && block < bumpedRounds * SamplingSettings.BATCHES; i++) {
                paths.simulate(bumped.get(i));
                Arrays.fill(paid, 0);
                payoff.pay(paths, paid);
                changes[i] += SampleStatistics.sum(paid) - baseSum;
            }
        }
        double bumpedPaths = Math.min(block, bumpedRounds * SamplingSettings.BATCHES) * (double) NormalGenerator.BLOCK;
        return new Run(
                statistics.mean(),
                Arrays.stream(changes).mapToObj(sum -> sum / bumpedPaths).toList(),
                statistics.paths());
    }

    private double size() {
        return claim.size(base.models().stream().mapToDouble(Model::spot).toArray());
    }

    /** No number of paths removes the misfit of a leverage, and one that is hard to fit is hard to step through too. */
    private double leverageError() {
        double worst = 0;
        for (Model model : base.models()) {
            if (model.dynamics() instanceof StochasticVolatility dynamics) {
                worst = Math.max(
                        worst, dynamics.diffusion(model, contract.horizon()).misfit(contract.horizon()));
            }
        }
        return 3 * worst * size();
    }

    private boolean isAdaptive() {
        return sampling.paths() == 0 && base.withSecondFactor().length > 0;
    }

    /** Sobol points are even only in powers of two, so it stops at no other count. */
    private boolean isEnough(int blocks, SampleStatistics statistics) {
        if (!isAdaptive()
                || blocks < SamplingSettings.roundsWithin(FEWEST_STEPS / dimensions()) * SamplingSettings.BATCHES
                || Integer.bitCount(blocks) > 1) {
            return false;
        }
        return statistics.mean().error() + contract.tailPayoff() / statistics.paths()
                <= size() * (claim.paysCash() && contract.jumps() ? CASH_PAYOFF_TOLERANCE : TOLERANCE);
    }

    private int rounds() {
        return isAdaptive()
                ? Integer.highestOneBit(Math.max(MAX_NORMALS / (2 * dimensions() * SamplingSettings.ROUND), 1))
                : sampling.rounds(dimensions(), PRICE_BUDGET);
    }

    private int dimensions() {
        return symbols.size() * base.steps();
    }
}
