package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.model.Model;
import org.jspecify.annotations.Nullable;

/** One claim's nodes and steps under local vol. They are laid out in one model, and serve those close to it. */
interface RefinableGrid {
    /** A solve's price at its model's spot. */
    record Solved(double price, @Nullable Boundary boundary) {}

    /** With every spacing halved {@code level} times. */
    Solved solve(Model model, int level);

    /** Nodes times steps, on the coarsest level. */
    double work();

    /** One that costs as much, for the effect of a single quote. */
    default RefinableGrid forSingleQuotes(Model model) {
        return this;
    }
}
