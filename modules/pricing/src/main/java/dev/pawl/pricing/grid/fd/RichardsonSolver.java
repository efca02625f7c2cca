package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves a contract on ever finer grids, and applies Richardson extrapolation to the last two. The error estimate is
 * the distance from the extrapolation of the pair before.
 */
final class RichardsonSolver implements SpotSlice {
    private static final double TOLERANCE = 4e-7;
    private static final double TOLERANCE_WITH_CASH = 1.5e-6;

    /** Refinement ends, whatever the error estimate, before one solve would take this many nodes times steps. */
    private static final double MAX_WORK = 3e7;

    /** About how much the extra grids of a {@link ShoutValue} multiply the work by. */
    private static final int MANY_GRIDS = 12;

    /** Where the tolerance must be met, in standard deviations from the spot. */
    private static final double[] PROBES = {-0.5, -0.25, 0, 0.25, 0.5};

    /** Distances from a boundary, in standard deviations. */
    private static final double NEAR = 0.6;

    private static final double VERY_NEAR = 0.15;

    /** In standard deviations. Beyond it, all that the vol adds to a running extreme is counted as error. */
    private static final double MAX_RESOLVED_DRIFT = 80;

    private final GridContract contract;
    private final Model model;
    private final GridSettings settings;
    private final double deviation;
    private final List<GridSolution> solutions = new ArrayList<>();
    private final SpotSlice bumped;

    /** Solves in a model on the coarsest grid halved {@code level} times. */
    @FunctionalInterface
    interface Grids {
        GridSolution solve(Model model, int level);
    }

    RichardsonSolver(GridContract contract, Model model, GridSettings settings, int finestLevel, Grids grids) {
        this.contract = contract;
        this.model = model;
        this.settings = settings;
        deviation = Math.sqrt(model.variance(contract.horizon()));

        while (solutions.size() < 3 || (solutions.size() <= finestLevel && !isFineEnough())) {
            solutions.add(grids.solve(model, solutions.size()));
        }
        bumped = new BumpedSlice(model, pair(0), bumpSolver(grids, finestLevel));
    }

    static SpotSlice solve(GridContract contract, Model model, GridSettings settings) {
        double horizon = contract.horizon();
        if (ZeroVolSolver.suits(model, horizon)) {
            return ZeroVolSolver.solve(contract, model);
        }
        SpotMesh mesh = SpotMesh.of(contract, model, settings);
        Stopping anyTime = contract.anyTime();
        boolean manyGrids =
                anyTime != null && anyTime.kind() == Stopping.Style.SHOUT && model.hasCashDividends(horizon);
        double work = TimeStepper.work(contract.dates(model), settings) * (manyGrids ? MANY_GRIDS : 1);
        int affordable = (int) (Math.log(MAX_WORK / work) / Math.log(4));
        int finestLevel = Math.max(2, Math.min(settings.finestLevel(), affordable));
        return new RichardsonSolver(contract, model, settings, finestLevel, (shifted, level) -> {
            SpotMesh aligned = mesh.alignedTo(Math.exp(shifted.growth(horizon) - model.growth(horizon)));
            return Rollback.solve(contract, shifted, aligned, settings, level);
        });
    }

    @Override
    public PriceAndGreeks at(double spot) {
        PriceAndGreeks m = bumped.at(spot);
        Stopping anyTime = contract.anyTime();
        if (anyTime == null || !solution(0).stopsAt(spot)) {
            return m;
        }
        if (anyTime.kind() != Stopping.Style.SHOUT) {
            // Exercise pays the same in any model, though the coarser grids of a bump may not yet exercise here.
            return new PriceAndGreeks(m.price(), m.delta(), m.gamma(), 0, m.theta(), 0);
        }
        double theta = 2 * solution(0).stoppingTheta(spot) - solution(1).stoppingTheta(spot);
        return new PriceAndGreeks(m.price(), m.delta(), m.gamma(), m.vega(), theta, m.rho());
    }

    @Override
    public double price(double spot) {
        return bumped.price(spot);
    }

    @Override
    public double error(double spot) {
        MonitoredLevel monitored = contract.monitored();
        double drift = Math.abs(model.growth(contract.horizon()));
        boolean unresolved = monitored != null
                && monitored.kind() == MonitoredLevel.Kind.MOVES
                && drift > MAX_RESOLVED_DRIFT * deviation;
        return gridError(spot) + (unresolved ? spot * deviation * deviation / drift : 0);
    }

    private double gridError(double spot) {
        // Two extrapolations can agree at one spot by chance, but hardly at three.
        double step = Math.exp(deviation / 16);
        double widest = Math.max(spread(spot), Math.max(spread(spot * step), spread(spot / step)));
        return widest + 1e-9 * contract.scale();
    }

    @Override
    public @Nullable Boundary boundary() {
        return contract.stopping() == null ? null : solution(0).boundary();
    }

    private double spread(double spot) {
        double fine = pair(0).extrapolated(spot, settings.remainder()).price();
        double coarse = pair(1).extrapolated(spot, settings.remainder()).price();
        double correction = Math.abs(fine - pair(0).extrapolated(spot, 0).price());
        double errorShare = settings.extrapolate() ? (contract.anyTime() == null ? 0.01 : 0.1) : 1;
        return Math.abs(fine - coarse) + errorShare * correction;
    }

    private boolean isFineEnough() {
        double tolerance = model.hasCashDividends(contract.horizon()) ? TOLERANCE_WITH_CASH : TOLERANCE;
        return Arrays.stream(PROBES)
                .map(probe -> model.spot() * Math.exp(probe * deviation))
                .allMatch(spot -> gridError(spot)
                        <= tolerance
                                * Math.max(contract.scale(), pair(0).at(spot).price() / 100));
    }

    /**
     * The solver for bumped models. Differences need less accuracy than prices, so they take coarser grids. Beside an
     * exercise boundary their error instead depends on where it falls between nodes, which extrapolation would magnify
     * and only a finer grid lessens.
     */
    private Function<Model, PriceProfile> bumpSolver(Grids grids, int finestLevel) {
        int reached = solutions.size() - 1;
        double room = deviationsToBoundary();
        if (settings.extrapolate() && room > NEAR) {
            // The coarsest grid places a later boundary too roughly for rho, and so does the next if it comes soon.
            boolean isDateImminent = contract.dates(model)[1] < contract.horizon() / 500;
            int least = contract.anyTime() == null ? 0 : isDateImminent ? 2 : 1;
            int coarse = Math.max(reached - 2, Math.min(least, finestLevel - 1));
            return shifted -> new Pair(shifted, grids.solve(shifted, coarse), grids.solve(shifted, coarse + 1));
        }
        int level = Math.min(Math.max(reached, room < VERY_NEAR ? 4 : 3), finestLevel);
        return shifted -> {
            GridSolution alone = grids.solve(shifted, level);
            return new Pair(shifted, alone, alone);
        };
    }

    private double deviationsToBoundary() {
        Boundary boundary = boundary();
        if (contract.anyTime() == null || boundary == null) {
            return Double.POSITIVE_INFINITY;
        }
        double low = Math.abs(Math.log(boundary.low() / model.spot()));
        return Math.min(low, Math.abs(Math.log(boundary.high() / model.spot()))) / deviation;
    }

    private GridSolution solution(int fromFinest) {
        return solutions.get(solutions.size() - 1 - fromFinest);
    }

    private Pair pair(int fromFinest) {
        return new Pair(model, solution(fromFinest + 1), solution(fromFinest));
    }

    /** Two grids, one twice as fine as the other. */
    private final class Pair implements PriceProfile {
        private final Model solved;
        private final GridSolution coarse;
        private final GridSolution fine;

        Pair(Model solved, GridSolution coarse, GridSolution fine) {
            this.solved = solved;
            this.coarse = coarse;
            this.fine = fine;
        }

        @Override
        public Point at(double spot) {
            return extrapolated(spot, settings.extrapolate() ? settings.remainder() : 0);
        }

        @Override
        public boolean stopsAt(double spot) {
            MonitoredLevel monitored = contract.monitored();
            return fine.stopsAt(spot)
                    || (monitored != null
                            && monitored.kind() == MonitoredLevel.Kind.PAYS_AT_HIT
                            && monitored.direction().reaches(spot, monitored.level()));
        }

        Point extrapolated(double spot, double weight) {
            MonitoredLevel monitored = contract.monitored();
            if (monitored == null || !monitored.direction().reaches(spot, monitored.level())) {
                return inside(spot, weight);
            }
            if (monitored.kind() != MonitoredLevel.Kind.MOVES) {
                return new Point(monitored.paid(solved, 0, contract.horizon()), 0, 0);
            }
            Point edge = inside(monitored.level(), weight);
            double ratio = spot / monitored.level();
            return new Point(edge.price() * ratio, edge.price() / monitored.level(), edge.gamma() / ratio);
        }

        private Point inside(double spot, double weight) {
            Stopping anyTime = contract.anyTime();
            if (anyTime == null) {
                return GridInterpolator.extrapolate(coarse.holding(spot), fine.holding(spot), weight);
            }
            int sign = anyTime.right().sign();
            Point stop = anyTime.kind() == Stopping.Style.EXERCISE
                    ? new Point(sign * (spot - contract.strike()), sign, 0)
                    : GridInterpolator.extrapolate(coarse.stopping(spot), fine.stopping(spot), weight);
            if (fine.stopsAt(spot)) {
                return stop;
            }
            Point hold = GridInterpolator.extrapolate(coarse.holding(spot), fine.holding(spot), weight);
            return new Point(Math.max(hold.price(), stop.price()), hold.delta(), hold.gamma());
        }
    }
}
