package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.ReusableSlice;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A contract's price and Greeks from a {@link CompactGrid}, extrapolated from one level of refinement and the one
 * before.
 */
final class CompactSlice implements ReusableSlice {
    /** The coarsest level whose extrapolation can be compared with a coarser one. */
    static final int FIRST_LEVEL = 2;

    /** Nodes times steps. Past this the {@code fd} engine, whose nodes crowd around the spot, does better. */
    private static final double MAX_WORK = 6e6;

    private static final double VOL_STEP = 1e-5;
    private static final double RATE_STEP = 1e-6;

    // The error ripples as an exercise boundary passes the nodes. These steps span about one ripple.
    private static final double WIDE_VOL_SHARE = 0.015;
    private static final double WIDE_RATE_STEP = 1.2e-3;

    /**
     * The error is also measured so many standard deviations either side of the spot, in case it passes through zero
     * there.
     */
    private static final double NEIGHBOURHOOD = 0.3;

    /** How far gamma may move at the last refinement, as a share of its size. */
    private static final double GAMMA_CHANGE = 0.01;

    private final CompactGrid grid;
    private final CompactSolution solution;
    private final int level;
    private final double error;

    /** Whether the spot is within a few cells of an exercise boundary, where coarser levels are no guide. */
    private final boolean isNearBoundary;

    /**
     * If present, the slice in a nearby model. Vega and rho are taken from it, plus their change on the coarser level.
     */
    private final @Nullable CompactSlice base;

    private @Nullable Bump vol;
    private @Nullable Bump rate;

    /** Two solutions whose vols or rates are {@code width} apart. */
    private record Bump(CompactSolution up, CompactSolution down, double width) {}

    private CompactSlice(
            CompactGrid grid,
            CompactSolution solution,
            int level,
            double error,
            boolean isNearBoundary,
            @Nullable CompactSlice base) {
        this.base = base;
        this.grid = grid;
        this.solution = solution;
        this.level = level;
        this.error = error;
        this.isNearBoundary = isNearBoundary;
    }

    /**
     * Refines from {@code firstLevel} until two successive extrapolations agree. Absent if no affordable level has an
     * error below {@code tolerance}, as a share of the contract's scale.
     */
    static Optional<ReusableSlice> solve(GridContract contract, Model model, int firstLevel, double tolerance) {
        CompactGrid grid = new CompactGrid(contract, model);
        CompactSolution solution = new CompactSolution(grid, model);
        double spot = model.spot();
        double deviation = Math.sqrt(model.variance(contract.horizon()));
        double aside = Math.exp(NEIGHBOURHOOD * deviation);
        double allowed = tolerance * contract.scale();
        for (int level = firstLevel; level == firstLevel || grid.work(level) <= MAX_WORK; level++) {
            double change = 0;
            for (double each : new double[] {spot / aside, spot, spot * aside}) {
                change = Math.max(
                        change, Math.abs(solution.lastChange(level, each).price()));
            }
            boolean isNear = hasBoundaryWithin(solution, level, aside);
            double gammaSize = Math.abs(solution.extrapolated(level, spot).gamma())
                    + contract.scale() / (20 * spot * spot * deviation);
            // A smooth value's change shrinks sixteenfold a level. Early exercise makes it fourfold, and uneven.
            boolean stops = contract.stopping() != null;
            if (level >= leastLevel(grid, solution, level, deviation)
                    && change / (stops ? 2 : 3) <= allowed
                    && Math.abs(solution.lastChange(level, spot).gamma())
                            <= GAMMA_CHANGE * gammaSize / (isNear && !contract.exercises() ? 3 : 1)) {
                double least = Math.scalb(stops ? allowed : allowed / 5, FIRST_LEVEL - firstLevel);
                return Optional.of(new CompactSlice(grid, solution, level, Math.max(least, change / 3), isNear, null));
            }
        }
        return Optional.empty();
    }

    /** Beside a barrier or a boundary, coarse levels can agree with each other and still miss gamma. */
    private static int leastLevel(CompactGrid grid, CompactSolution solution, int level, double deviation) {
        if (!grid.contract.exercises() && hasBoundaryWithin(solution, level, Math.exp(NEIGHBOURHOOD * deviation / 8))) {
            return FIRST_LEVEL + 2;
        }
        GridContract.MonitoredLevel monitored = grid.monitored;
        boolean isNearBarrier = monitored != null
                && Math.abs(Math.log(solution.model().spot() / monitored.level())) < NEIGHBOURHOOD * deviation;
        return FIRST_LEVEL
                + (isNearBarrier || hasBoundaryWithin(solution, level, Math.exp(NEIGHBOURHOOD * deviation)) ? 1 : 0);
    }

    private static boolean hasBoundaryWithin(CompactSolution solution, int level, double factor) {
        double spot = solution.model().spot();
        return solution.stopsAt(level, spot * factor) != solution.stopsAt(level, spot / factor);
    }

    @Override
    public PriceAndGreeks at(double spot) {
        Model model = solution.model();

        PriceProfile.Point point = point(spot);
        double moment = Math.min(1e-6, (grid.dates[1] - grid.model.years(model.now())) / 2);
        double theta = solution.stopsAt(level, spot)
                ? (solution.stopped(moment).applyAsDouble(spot) - point.price()) / moment
                : model.theta(spot, point.price(), point.delta(), point.gamma());
        return new PriceAndGreeks(point.price(), point.delta(), point.gamma(), vega(spot), theta, rho(spot));
    }

    @Override
    public double price(double spot) {
        return point(spot).price();
    }

    @Override
    public double error(double spot) {
        return error;
    }

    @Override
    public @Nullable Boundary boundary() {
        return solution.boundary(level);
    }

    @Override
    public SpotSlice in(Model moved) {
        return new CompactSlice(
                grid, new CompactSolution(grid, moved), level, error, isNearBoundary, isNearBoundary ? null : this);
    }

    @Override
    public double[] priceChanges(Model moved, double... spots) {
        CompactSolution other = new CompactSolution(grid, moved);
        int coarse = level - 1;
        double[] changes = new double[spots.length];
        Arrays.setAll(
                changes,
                i -> solution.stopsAt(level, spots[i])
                        ? stopped(other, spots[i]) - stopped(solution, spots[i])
                        : other.held(coarse, spots[i]).price()
                                - solution.held(coarse, spots[i]).price());
        return changes;
    }

    private PriceProfile.Point point(double spot) {
        boolean exercises = grid.contract.exercises();
        if (solution.stopsAt(level, spot)) {
            return exercises
                    ? new PriceProfile.Point(stopped(solution, spot), -Math.signum(grid.nodes(0).spacing), 0)
                    : PriceProfile.Point.of(solution.stopped(0), spot, 1e-3 * spot);
        }
        PriceProfile.Point held = solution.extrapolated(level, spot);
        return exercises && held.price() < stopped(solution, spot)
                ? new PriceProfile.Point(stopped(solution, spot), held.delta(), held.gamma())
                : held;
    }

    private double vega(double spot) {
        return base == null || solution.stopsAt(level, spot)
                ? slope(vol(), spot, false)
                : base.vega(spot) + coarseSlope(vol(), spot) - coarseSlope(base.vol(), spot);
    }

    private double rho(double spot) {
        return base == null || solution.stopsAt(level, spot)
                ? slope(rate(), spot, grid.stopsBetweenDates)
                : base.rho(spot) + coarseSlope(rate(), spot) - coarseSlope(base.rate(), spot);
    }

    private double coarseSlope(Bump bump, double spot) {
        return (bump.up.held(level - 1, spot).price()
                        - bump.down.held(level - 1, spot).price())
                / bump.width;
    }

    private Bump vol() {
        Model model = solution.model();
        vol = vol != null ? vol : bump(model::shiftVol, VOL_STEP, WIDE_VOL_SHARE * model.vol(grid.contract.horizon()));
        return vol;
    }

    private Bump rate() {
        rate = rate != null ? rate : bump(solution.model()::shiftRate, RATE_STEP, WIDE_RATE_STEP);
        return rate;
    }

    private Bump bump(DoubleFunction<Model> shift, double small, double wide) {
        if (!grid.stopsBetweenDates) {
            return new Bump(new CompactSolution(grid, shift.apply(small)), solution, small);
        }
        double step = isNearBoundary ? wide / 2 : wide;
        return new Bump(
                new CompactSolution(grid, shift.apply(step)), new CompactSolution(grid, shift.apply(-step)), 2 * step);
    }

    /** {@code isSensitive} is for the rho of early exercise, which depends on exactly when exercise begins. */
    private double slope(Bump bump, double spot, boolean isSensitive) {
        boolean needsFinest = isSensitive || isNearBoundary;
        return (forGreeks(bump.up, spot, needsFinest) - forGreeks(bump.down, spot, needsFinest)) / bump.width;
    }

    /** A price that is exact enough for vega and rho, from as few and as coarse levels as will do. */
    private double forGreeks(CompactSolution bumped, double spot, boolean needsFinest) {
        if (solution.stopsAt(level, spot)) {
            return stopped(bumped, spot);
        }
        return (needsFinest
                        ? bumped.held(level, spot)
                        : bumped.extrapolated(
                                grid.stopsBetweenDates ? level - 1 : Math.max(level - 1, FIRST_LEVEL), spot))
                .price();
    }

    private static double stopped(CompactSolution solution, double spot) {
        return solution.stopped(0).applyAsDouble(spot);
    }
}
