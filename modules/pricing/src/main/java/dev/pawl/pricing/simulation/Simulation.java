package dev.pawl.pricing.simulation;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.engine.CorrelationMatrix;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Runs a contract over paths: its price with control variates, and its Greeks on the same random numbers. */
final class Simulation {
    /** About how many normals a price draws when the number of paths is left to the engine. */
    private static final int PRICE_BUDGET = 1 << 22;

    /** About how many steps of one underlying all the bumped scenarios together may take. */
    private static final double GREEKS_BUDGET = 1 << 24;

    private static final int MAX_DIMENSIONS = 16_000;
    private static final double MAX_GREEKS_WORK = 2e10;

    /** Beyond this, too much of a lognormal's mean lies in paths that are never drawn. */
    private static final double MAX_VARIANCE = 6;

    private final List<String> symbols;
    private final Contract contract;
    private final Mixing mixing;
    private final Scenario base;
    private final Sampling sampling;

    Simulation(List<String> symbols, List<Model> models, Market market, Contract contract, Sampling sampling) {
        this.symbols = symbols;
        this.contract = contract;
        this.sampling = sampling;
        mixing = new Mixing(CorrelationMatrix.of(symbols, market), symbols.size());
        base = new Scenario(Scenario.Role.BASE, models, mixing.base(), contract.times(models), 0);
    }

    static Optional<String> refusal(List<Model> models, Contract contract) {
        double assets = models.size();
        double dimensions = assets * (contract.times(models).length - 1);
        if (dimensions > MAX_DIMENSIONS || dimensions * Math.pow(assets, 3) * Sampling.ROUND > MAX_GREEKS_WORK) {
            return Optional.of("there are too many dates and underlyings to simulate");
        }
        return refusal(models, contract.horizon());
    }

    static Optional<String> refusal(List<Model> models, double horizon) {
        return models.stream().anyMatch(model -> model.variance(horizon) > MAX_VARIANCE)
                ? Optional.of("paths cannot sample a total variance above " + (int) MAX_VARIANCE)
                : Optional.empty();
    }

    Scenario base() {
        return base;
    }

    Contract contract() {
        return contract;
    }

    double price(Payoff payoff) {
        return run(payoff, List.of(), 0).mean.value();
    }

    Estimate value(Payoff payoff) {
        return value(payoff, false);
    }

    /** {@code decides} is for a payoff with an exercise policy. */
    Estimate value(Payoff payoff, boolean decides) {
        Bumps bumps = new Bumps(symbols, base, mixing, contract, decides);
        double affordable =
                GREEKS_BUDGET / (dimensions() * (double) bumps.scenarios().size());
        int rounds = sampling.paths() > 0 ? rounds() : Math.min(rounds(), Sampling.roundsWithin(affordable));
        Run run = run(payoff, bumps.scenarios(), rounds);
        double error = run.mean.error() + contract.grain() / (rounds() * (double) Sampling.ROUND) + contract.bias();
        double price = run.mean.value();
        return new Estimate(price, error + 1e-12 * Math.abs(price), bumps.greeks(price, run.changes), null);
    }

    /** The base's mean, and how much more than the base each other scenario paid on the same paths. */
    private record Run(Tally.Mean mean, List<Double> changes) {}

    private Run run(Payoff payoff, List<Scenario> bumped, int bumpedRounds) {
        List<Payoff> columns = new ArrayList<>();
        if (sampling.control()) {
            columns.addAll(contract.controls());
            for (int a = 0; a < symbols.size(); a++) {
                columns.addAll(List.of(Controls.forward(a), Controls.call(a)));
            }
        }
        Tally tally = new Tally(columns.size());
        columns.add(payoff);
        double[][] rows = new double[columns.size()][Draws.BLOCK];
        double[] paid = rows[rows.length - 1];
        double[] changes = new double[bumped.size()];
        Paths paths = new Paths(base, sampling);
        for (int block = 0; block < rounds() * Sampling.BATCHES; block++) {
            paths.draw(block % Sampling.BATCHES);
            paths.lay(base);
            // The payoff goes first, as it decides where the controls stop.
            for (int i = rows.length - 1; i >= 0; i--) {
                Arrays.fill(rows[i], 0);
                columns.get(i).pay(paths, rows[i]);
            }
            tally.add(block % Sampling.BATCHES, rows, paths.kernels());
            double baseSum = Tally.sum(paid);
            for (int i = 0; i < changes.length && block < bumpedRounds * Sampling.BATCHES; i++) {
                paths.lay(bumped.get(i));
                Arrays.fill(paid, 0);
                payoff.pay(paths, paid);
                changes[i] += (Tally.sum(paid) - baseSum) / (bumpedRounds * (double) Sampling.ROUND);
            }
        }
        return new Run(tally.mean(), Arrays.stream(changes).boxed().toList());
    }

    private int rounds() {
        return sampling.rounds(dimensions(), PRICE_BUDGET);
    }

    private int dimensions() {
        return symbols.size() * base.steps();
    }
}
