package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Keeps a layout's solutions, so that one solve serves every spot where the dynamics do not move with the spot. Not thread-safe. */
final class AdiGrid {
    private final AdiLayout layout;
    private final Map<Key, GridSolution> solutions = new HashMap<>();

    /** The models that one grid is asked about differ in these alone. */
    private record Key(Instant now, double spot, double volShift, double rateShift, int fineness) {}

    AdiGrid(AdiLayout layout) {
        this.layout = layout;
    }

    GridSolution solution(Model model, int fineness) {
        Key key = new Key(
                model.now(),
                model.dynamics().isFittedAgain() ? model.spot() : 0,
                model.volShift(),
                model.rateShift(),
                fineness);
        return solutions.computeIfAbsent(key, absent -> layout.solve(model, fineness));
    }

    /** The price at a spot, by Richardson extrapolation from two finenesses; from one alone if they are the same. */
    double price(Model model, double spot, int coarse, int fine) {
        double weight = coarse == fine ? 0 : 1 / (Math.pow((double) fine / coarse, 2) - 1);
        return layout.read(model, spot, solution(model, coarse), solution(model, fine), weight);
    }
}
