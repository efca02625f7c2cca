package dev.pawl.pricing.simulation;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Lookback;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.payoff.MonitoredPayoffs;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out a lookback's payoff on Monte Carlo paths, monitored continuously or on dates. Under continuous monitoring
 * each step's extreme is drawn from its Brownian bridge.
 *
 * @param extreme the highest or lowest spot so far; with none, a level that any spot beats
 * @param program what it observes and pays on each date; null if it is monitored continuously
 */
record LookbackPaths(
        Right right,
        @Nullable Double strike,
        double extreme,
        @Nullable PayoffProgram program,
        Instant expiry,
        @Nullable Double barrier) {
    /** Takes each point after the start, with each path's extreme so far and what exercising would pay. */
    @FunctionalInterface
    interface Observer {
        void onPoint(int point, double[] extremes, IntToDoubleFunction pays);
    }

    static LookbackPaths of(ContinuousLookback option) {
        return new LookbackPaths(
                option.right(), option.strike(), option.extreme(), null, option.expiry(), option.barrier());
    }

    static LookbackPaths of(DiscreteLookback option) {
        PayoffProgram program = MonitoredPayoffs.lookback(option);
        double extreme = Objects.requireNonNull(program.variables().get(MonitoredPayoffs.EXTREME));
        return new LookbackPaths(option.right(), option.strike(), extreme, program, option.expiry(), option.barrier());
    }

    /**
     * The contract with no early exercise. A step's highest and lowest points are drawn independently, so a claim on
     * both needs short steps.
     */
    PathContract contract(Model model, int steps) {
        double tail = PathContract.tailOfShare(model, expiry);
        PathContract contract = program != null
                ? PathProgram.contract(program, model, tail)
                : PathContract.on(
                        Stream.of(expiry),
                        model,
                        tail,
                        (paths, out) -> follow(paths, (point, extremes, pays) -> {
                            if (point == paths.last()) {
                                Arrays.setAll(out, p -> paths.scenario().discount(point) * pays.applyAsDouble(p));
                            }
                        }));
        contract = barrier == null ? contract : contract.jumping(tail + pays(model.spot()));
        if (program != null) {
            return contract;
        }
        boolean barrierIsNearer = barrier != null && model.spot() - barrier < Math.abs(extreme - model.spot());
        return contract.subdivided(barrier == null ? Math.min(steps, 16) : steps)
                .monitoring(
                        barrier != null && barrierIsNearer
                                ? new PathContract.Edge(Direction.DOWN, barrier)
                                : new PathContract.Edge(follows(), extreme));
    }

    /** What exercising now would pay. */
    double pays(double spot) {
        return isKnockedAt(spot) ? 0 : pays(program == null ? moreExtreme(extreme, spot) : extreme, spot);
    }

    void follow(PathBlock paths, Observer observer) {
        if (program != null) {
            followDates(new PathProgram(program), paths, observer);
            return;
        }
        double now = paths.spots(0, 0)[0];
        double[] extremes = PathBlock.column(moreExtreme(extreme, now));
        double[] lows = PathBlock.column(isKnockedAt(now) ? 0 : Double.POSITIVE_INFINITY);
        double[] reached = new double[NormalGenerator.BLOCK];
        double knock = barrier == null ? -1 : barrier;
        for (int point = 1; point <= paths.last(); point++) {
            double[] spots = paths.spots(0, point);
            paths.furthest(follows(), point - 1, reached);
            updateExtremes(follows(), extremes, reached);
            if (barrier != null) {
                paths.furthest(Direction.DOWN, point - 1, reached);
                updateExtremes(Direction.DOWN, lows, reached);
            }
            observer.onPoint(point, extremes, p -> lows[p] <= knock ? 0 : pays(extremes[p], spots[p]));
        }
    }

    private void followDates(PathProgram run, PathBlock paths, Observer observer) {
        double[] extremes = run.column(MonitoredPayoffs.EXTREME);
        run.start();
        for (int point = 1; point <= paths.last(); point++) {
            double[] spots = paths.spots(0, point);
            run.runUpTo(point, paths);
            observer.onPoint(point, extremes, p -> run.hasEnded(p) ? 0 : pays(extremes[p], spots[p]));
        }
    }

    private boolean isKnockedAt(double spot) {
        return program == null && barrier != null && spot <= barrier;
    }

    private double pays(double reached, double spot) {
        return strike == null ? right.intrinsic(spot, reached) : right.intrinsic(reached, strike);
    }

    private Direction follows() {
        return Lookback.follows(right, strike != null);
    }

    private double moreExtreme(double one, double other) {
        return follows().reaches(one, other) ? one : other;
    }

    private static void updateExtremes(Direction direction, double[] extremes, double[] levels) {
        int sign = direction.sign();
        for (int p = 0; p < extremes.length; p++) {
            extremes[p] = sign * Math.max(sign * extremes[p], sign * levels[p]);
        }
    }
}
