package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An arithmetic average under a stochastic vol. It has a layer for each of a range of states, as in {@link LayeredRollback}. */
record AdiAverageLayout(AverageOption option, AdiMesh mesh, SpotMesh states) implements AdiLayout {
    /** The mesh counts each span's steps in these parts of the whole. */
    private static final int SHARES = 1_000;

    static AdiAverageLayout of(AverageOption option, Model model) {
        List<Double> dates = StateContract.average(option, model).dates();
        double horizon = dates.get(dates.size() - 1);
        double[] times = AdiMesh.times(dates, model);
        // A fixing leaves no kink, so a short span needs only one step however fine the grid.
        List<Integer> shares = IntStream.range(1, times.length)
                .mapToObj(i ->
                        (int) Math.ceil(SHARES * (Math.sqrt(times[i]) - Math.sqrt(times[i - 1])) / Math.sqrt(horizon)))
                .toList();
        return new AdiAverageLayout(
                option,
                AdiMesh.of(List.of(horizon), List.of(), model).withSteps(shares),
                LayeredGrid.states(model, horizon, 0));
    }

    @Override
    public GridSolution solve(Model model, int fineness) {
        StateContract contract = StateContract.average(option, model);
        List<Double> dates = contract.dates();
        double[] times = AdiMesh.times(dates, model);
        AdiLayers grid = new AdiLayers(model, times[times.length - 1], mesh, fineness);
        double[] nodes = states.nodes(layers(fineness), 0);
        double[] levels = Arrays.copyOfRange(nodes, 1, nodes.length);
        double[][][] after = new double[levels.length][grid.prices.length][grid.columns];
        double[][][] spare = new double[levels.length][grid.prices.length][grid.columns];
        for (int span = times.length - 1, date = dates.size() - 1; span >= 0; span--) {
            if (date >= 0 && dates.get(date) == times[span]) {
                double[] before = date == 0 ? new double[] {contract.initial()} : levels;
                double[][][] next = Arrays.copyOf(spare, before.length);
                double[] spots = grid.spots(times[span]);
                if (date == dates.size() - 1) {
                    pay(contract, model.discount(times[span]), spots, before, next);
                } else {
                    fix(contract.rule().share(date), spots, new CubicWeights(levels), after, before, next);
                }
                spare = after;
                after = next;
                date--;
            }
            if (span > 0) {
                grid.stepBack(after, times[span], times[span - 1], steps(span - 1, fineness), false);
            }
        }
        return grid.today(after[0]);
    }

    @Override
    public double work(int fineness) {
        return AdiMesh.nodes(fineness)
                * layers(fineness)
                * IntStream.range(0, mesh.steps().size())
                        .map(span -> steps(span, fineness))
                        .sum();
    }

    @Override
    public boolean suits(Model model) {
        return AdiMesh.times(StateContract.average(option, model).dates(), model).length
                == mesh.steps().size() + 1;
    }

    private int steps(int span, int fineness) {
        return (int) Math.ceil(AdiMesh.STEPS * fineness * mesh.steps().get(span) / (double) SHARES - 0.5 / SHARES);
    }

    private static int layers(int fineness) {
        return 8 + 3 * fineness;
    }

    private static void pay(
            StateContract contract, double discount, double[] spots, double[] states, double[][][] out) {
        int date = contract.dates().size() - 1;
        for (int k = 0; k < states.length; k++) {
            double state = states[k];
            for (int i = 0; i < spots.length; i++) {
                Arrays.fill(
                        out[k][i],
                        discount
                                * LayeredRollback.overCell(
                                        spots, i, spot -> contract.rule().paid(date, spot, state)));
            }
        }
    }

    /** A fixing moves each state by {@code share} of the way to the spot. */
    private static void fix(
            double share, double[] spots, CubicWeights byState, double[][][] after, double[] states, double[][][] out) {
        for (int k = 0; k < states.length; k++) {
            for (int i = 0; i < spots.length; i++) {
                int start = byState.moveTo((1 - share) * states[k] + share * spots[i]);
                byState.blend(
                        after[start][i], after[start + 1][i], after[start + 2][i], after[start + 3][i], out[k][i]);
            }
        }
    }
}
