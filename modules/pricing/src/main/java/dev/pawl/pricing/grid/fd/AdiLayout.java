package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.model.Model;

/** One claim's nodes and steps under a stochastic vol. They are laid out in one model, and serve those close to it. Immutable. */
interface AdiLayout {
    /** Today's values by spot, at today's variance. Every count of nodes and steps grows with the {@code fineness}. */
    GridSolution solve(Model model, int fineness);

    /** Nodes times steps. */
    double work(int fineness);

    /** Whether a model has as many dates ahead as the one that it was laid out in. */
    boolean suits(Model model);

    /** The price at a spot: that of the smooth solution, plus {@code weight} times its excess over the rough one. */
    default double read(Model model, double spot, GridSolution rough, GridSolution smooth, double weight) {
        return GridInterpolator.extrapolate(rough.holding(spot), smooth.holding(spot), weight)
                .price();
    }
}
