package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.grid.program.BackwardProgram;
import dev.pawl.pricing.model.Model;
import java.util.List;

/** A payoff program on one underlying under a stochastic vol, with a layer for each state of its variables. */
record AdiProgramLayout(BackwardProgram program, AdiMesh mesh) implements AdiLayout {
    static AdiProgramLayout of(ProgramClaim claim, Model model) {
        BackwardProgram program = BackwardProgram.of(claim.program());
        return new AdiProgramLayout(program, AdiMesh.of(program.times(model), program.levels(), model));
    }

    @Override
    public GridSolution solve(Model model, int fineness) {
        List<Double> dates = program.times(model);
        double[] times = AdiMesh.times(dates, model);
        AdiLayers grid = new AdiLayers(model, times[times.length - 1], mesh, fineness);
        double[][][] layers = {};
        for (int span = times.length - 1, date = dates.size() - 1; span >= 0; span--) {
            boolean isDate = date >= 0 && dates.get(date) == times[span];
            if (isDate) {
                layers = before(date--, model, grid, grid.spots(times[span]), layers);
            }
            if (span > 0) {
                grid.stepBack(layers, times[span], times[span - 1], mesh.steps().get(span - 1) * fineness, isDate);
            }
        }
        return grid.today(layers[0]);
    }

    @Override
    public double work(int fineness) {
        return mesh.work(fineness) * program.meanStates();
    }

    @Override
    public boolean suits(Model model) {
        return AdiMesh.times(program.times(model), model).length == mesh.steps().size() + 1;
    }

    /** A date acts at each variance on its own. */
    private double[][][] before(int date, Model model, AdiLayers grid, double[] spots, double[][][] after) {
        double[][][] before = new double[program.states(date)][spots.length][grid.columns];
        double[][] next = new double[after.length][spots.length];
        for (int j = 0; j < grid.columns; j++) {
            for (int state = 0; state < after.length; state++) {
                for (int i = 0; i < spots.length; i++) {
                    next[state][i] = after[state][i][j];
                }
            }
            for (int state = 0; state < before.length; state++) {
                double[] values = program.before(
                        date,
                        state,
                        model,
                        spots,
                        next,
                        (kept, taken, trigger) -> KinkSmoother.join(spots, 0, kept, taken, trigger));
                for (int i = 0; i < spots.length; i++) {
                    before[state][i][j] = values[i];
                }
            }
        }
        return before;
    }
}
