package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.model.Model;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * Backward induction of a {@link StateContract}, with one layer of values for each of a range of states. Between dates
 * the layers obey one equation, whose matrix they share, and each date interpolates across them (Wilmott, Dewynne and
 * Howison, 1993, on discrete sampling). Before the first date the one layer left is that of the present state.
 */
final class LayeredRollback implements TimeStepper.Listener {
    /** A payment's kink is averaged over so many points of its cell, so that it matters little where it falls. */
    private static final int IN_CELL = 32;

    private final StateContract contract;
    private final Model model;
    private final double[] spots;
    private final double[] states;
    private final CubicWeights bySpot;
    private final CubicWeights byState;
    private final DiffusionOperator diffusion;
    private final TridiagonalSystem system;
    private final double[] variances;
    private final double[] carried;

    /** By node and then by layer, so that the inner loops run across layers and are vectorised. */
    private double[][] values;

    private double[][] spare;
    private int layers;
    private int date;
    private double time;

    /** {@code spots} start at zero. */
    LayeredRollback(StateContract contract, Model model, double[] spots, double[] states) {
        this.contract = contract;
        this.model = model;
        this.spots = spots;
        this.states = states;
        bySpot = new CubicWeights(spots);
        byState = new CubicWeights(states);
        diffusion = new DiffusionOperator(spots);
        system = new TridiagonalSystem(spots.length);
        variances = new double[spots.length];
        carried = new double[spots.length];
        layers = states.length;
        values = new double[spots.length][layers];
        spare = new double[spots.length][layers];
        date = contract.dates().size() - 1;
        time = contract.dates().get(date);
    }

    double price(double spot) {
        return GridInterpolator.read(
                        spots, Stream.of(values).mapToDouble(node -> node[0]).toArray(), 1, spots.length - 1, spot)
                .price();
    }

    @Override
    public void decide(double now) {
        if (date < 0 || contract.dates().get(date) != now) {
            return;
        }
        boolean isLast = date == contract.dates().size() - 1;
        double[] before = date == 0 ? new double[] {contract.initial()} : states;
        if (isLast || contract.resets()) {
            double[] afterReset = isLast ? null : diagonal();
            for (int i = 0; i < spots.length; i++) {
                double inRange = Math.max(states[0], Math.min(spots[i], states[states.length - 1]));
                pay(
                        i,
                        before,
                        afterReset == null
                                ? contract.terminal()
                                : byState.read(afterReset, inRange) * (contract.degree() == 0 ? 1 : spots[i]));
            }
        } else {
            double share = contract.rule().share(date);
            // Along a layer the state moves little, so each search ends where the last one did.
            for (int k = 0; k < before.length; k++) {
                double kept = (1 - share) * before[k];
                for (int i = 0; i < spots.length; i++) {
                    spare[i][k] = byState.read(values[i], kept + share * spots[i]);
                }
            }
        }
        layers = before.length;
        date--;
        swap();
    }

    @Override
    public void drop(Model.Drop drop) {
        double[] weights = bySpot.weights;
        for (int i = 0; i < spots.length; i++) {
            int start = bySpot.moveTo(drop.exPrice(spots[i]));
            for (int k = 0; k < layers; k++) {
                spare[i][k] = weights[0] * values[start][k]
                        + weights[1] * values[start + 1][k]
                        + weights[2] * values[start + 2][k]
                        + weights[3] * values[start + 3][k];
            }
        }
        swap();
    }

    @Override
    public void step(TimeStepper.Step step) {
        Cancellation.check();
        int last = spots.length - 1;
        model.dynamics().variances(model, step.time(), time, spots, 1, variances);
        time = step.time();
        // Only the matrix is used, so any values will do.
        diffusion.assemble(step, step.growth(), variances, spots, 0, last, system);
        double discount = step.discount();
        double explicit = discount * (1 - step.implicitness()) / step.implicitness();
        double gearing = spots[last] * (step.growth() - 1) / (spots[last] - spots[last - 1]);
        for (int k = 0; k < layers; k++) {
            spare[0][k] = discount * values[0][k];
            spare[last][k] = discount * (values[last][k] + gearing * (values[last][k] - values[last - 1][k]));
        }
        for (int i = 1; i < last; i++) {
            double inverse = 1 / (system.diagonal[i] - system.below[i] * carried[i - 1]);
            carried[i] = system.above[i] * inverse;
            double down = explicit * system.below[i] * inverse;
            double up = explicit * system.above[i] * inverse;
            eliminate(i, down, discount * inverse - down - up, up, system.below[i] * inverse);
        }
        for (int i = last - 1; i > 0; i--) {
            double[] row = spare[i];
            double[] above = spare[i + 1];
            double factor = carried[i];
            for (int k = 0; k < layers; k++) {
                row[k] += factor * above[k];
            }
        }
        swap();
    }

    private void eliminate(int i, double down, double own, double up, double fromBelow) {
        double[] below = values[i - 1];
        double[] here = values[i];
        double[] above = values[i + 1];
        double[] reduced = spare[i - 1];
        double[] row = spare[i];
        for (int k = 0; k < layers; k++) {
            row[k] = down * below[k] + own * here[k] + up * above[k] + fromBelow * reduced[k];
        }
    }

    /** Each layer's value where the spot is its state, over the state's power. That is smooth even where a layer is not. */
    private double[] diagonal() {
        double[] diagonal = new double[states.length];
        for (int k = 0; k < diagonal.length; k++) {
            int start = bySpot.moveTo(states[k]);
            for (int j = 0; j < 4; j++) {
                diagonal[k] += bySpot.weights[j] * values[start + j][k] / (contract.degree() == 0 ? 1 : states[k]);
            }
        }
        return diagonal;
    }

    /** The mean of a piecewise linear function over a node's cell. */
    static double overCell(double[] spots, int node, DoubleUnaryOperator function) {
        double width = node < 2 || node == spots.length - 1
                ? 0
                : Math.min((spots[node + 1] - spots[node - 1]) / 2, 2 * spots[node]);
        double middle = function.applyAsDouble(spots[node]);
        double bend = function.applyAsDouble(spots[node] - width / 2)
                + function.applyAsDouble(spots[node] + width / 2)
                - 2 * middle;
        if (Math.abs(bend) <= 1e-11 * Math.abs(middle)) {
            return middle;
        }
        double sum = 0;
        for (int k = 0; k < IN_CELL; k++) {
            sum += function.applyAsDouble(spots[node] + ((k + 0.5) / IN_CELL - 0.5) * width);
        }
        return sum / IN_CELL;
    }

    private void pay(int node, double[] before, double held) {
        StateContract.Rule rule = contract.rule();
        for (int k = 0; k < before.length; k++) {
            double state = before[k];
            spare[node][k] =
                    overCell(spots, node, spot -> rule.paid(date, spot, state) + rule.factor(date, spot, state) * held);
        }
    }

    private void swap() {
        double[][] next = spare;
        spare = values;
        values = next;
    }
}
