package dev.pawl.pricing.engine;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link SpotSlice} from a solver. Vega and rho are central differences of further solves, made when first
 * needed; theta comes from the Black-Scholes equation, and is zero where the holder would exercise or shout.
 */
public final class BumpedSlice implements SpotSlice {
    private static final double VOL_STEP = 1e-3;
    private static final double RATE_STEP = 2e-4;

    private final Model model;
    private final PriceProfile base;
    private final Function<Model, PriceProfile> bumpSolver;
    private @Nullable List<PriceProfile> bumped;

    /** For a solver that is smooth in vol and rate as it stands. */
    public BumpedSlice(Model model, Function<Model, PriceProfile> solver) {
        this(model, solver.apply(model), solver);
    }

    /** For a solver that should keep the base's grid in its bumped solves, or can afford a coarser one there. */
    public BumpedSlice(Model model, PriceProfile base, Function<Model, PriceProfile> bumpSolver) {
        this.model = model;
        this.base = base;
        this.bumpSolver = bumpSolver;
    }

    @Override
    public PriceAndGreeks at(double spot) {
        // A low vol needs a step in proportion, and zero vol can only be bumped upwards.
        double down = Math.min(VOL_STEP, model.vol(0) / 100);
        double up = down > 0 ? down : VOL_STEP / 100;
        if (bumped == null) {
            bumped = Stream.of(
                            model.shiftVol(up),
                            model.shiftVol(-down),
                            model.shiftRate(RATE_STEP),
                            model.shiftRate(-RATE_STEP))
                    .map(bumpSolver)
                    .toList();
        }
        PriceProfile.Point point = base.at(spot);
        double vega = (bumped.get(0).at(spot).price() - bumped.get(1).at(spot).price()) / (up + down);
        double rho = (bumped.get(2).at(spot).price() - bumped.get(3).at(spot).price()) / (2 * RATE_STEP);
        double theta = base.stopsAt(spot) ? 0 : model.theta(spot, point.price(), point.delta(), point.gamma());
        return new PriceAndGreeks(point.price(), point.delta(), point.gamma(), vega, theta, rho);
    }

    @Override
    public double price(double spot) {
        return base.at(spot).price();
    }

    @Override
    public double error(double spot) {
        return base.error(spot);
    }

    @Override
    public @Nullable Boundary boundary() {
        return base.boundary();
    }
}
