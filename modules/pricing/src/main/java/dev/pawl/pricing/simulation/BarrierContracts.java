package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.payoff.MonitoredPayoffs;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Path contracts for barriers and touches. Under continuous monitoring a knock is not sampled for each path: it carries
 * the probability that the Brownian bridge through its points stayed clear, which leaves no monitoring bias and a
 * smooth payoff.
 */
final class BarrierContracts {
    private BarrierContracts() {}

    /** What is paid at a hit, and at expiry with and without one, as functions of the final spot. */
    private record Terms(double atHit, DoubleUnaryOperator ifHit, DoubleUnaryOperator ifClear) {
        static Terms of(Knock knock, Right right, double strike, double rebate) {
            DoubleUnaryOperator vanilla = spot -> right.intrinsic(spot, strike);
            return knock == Knock.OUT ? new Terms(rebate, spot -> 0, vanilla) : new Terms(0, vanilla, spot -> rebate);
        }

        void addExpiry(PathBlock paths, double[] clear, double[] out) {
            double[] spots = paths.spots(0, paths.last());
            double discount = paths.scenario().discount(paths.last());
            for (int p = 0; p < out.length; p++) {
                out[p] += discount
                        * (clear[p] * ifClear.applyAsDouble(spots[p]) + (1 - clear[p]) * ifHit.applyAsDouble(spots[p]));
            }
        }
    }

    static PathContract discrete(DiscreteBarrier option, Model model) {
        return PathProgram.contract(MonitoredPayoffs.barrier(option), model, 0)
                .jumping(size(model, option.expiry(), option.strike(), option.rebate()));
    }

    static PathContract continuous(ContinuousBarrier option, Model model, int steps) {
        Terms terms = Terms.of(option.knock(), option.right(), option.strike(), option.rebate());
        return monitored(
                        model,
                        new PathContract.Edge(option.direction(), option.barrier()),
                        option.expiry(),
                        terms,
                        steps)
                .jumping(size(model, option.expiry(), option.strike(), option.rebate()));
    }

    static PathContract touch(OneTouch touch, Model model, int steps) {
        Terms terms = switch (touch.pays()) {
            case AT_HIT -> new Terms(1, spot -> 0, spot -> 0);
            case AT_EXPIRY -> new Terms(0, spot -> 1, spot -> 0);
            case NO_TOUCH -> new Terms(0, spot -> 0, spot -> 1);
        };
        return monitored(model, new PathContract.Edge(touch.direction(), touch.barrier()), touch.expiry(), terms, steps)
                .jumping(1);
    }

    private static double size(Model model, Instant expiry, double strike, double rebate) {
        return PathContract.tailOfShare(model, expiry) + Math.abs(model.spot() - strike) + Math.abs(rebate);
    }

    /** Only a payment at the hit needs steps: it is discounted from the middle of the one in which the hit falls. */
    private static PathContract monitored(
            Model model, PathContract.Edge barrier, Instant expiry, Terms terms, int steps) {
        PathContract contract = PathContract.on(Stream.of(expiry), model, 0, (paths, out) -> {
                    boolean hitNow = barrier.direction().reaches(paths.spots(0, 0)[0], barrier.level());
                    double[] clear = PathBlock.column(hitNow ? 0 : 1);
                    Arrays.fill(out, hitNow ? terms.atHit : 0);
                    for (int step = 0; step < paths.last() && !hitNow; step++) {
                        double[] hit = hitProbability(paths, step, barrier);
                        double discount = (paths.scenario().discount(step)
                                        + paths.scenario().discount(step + 1))
                                / 2;
                        for (int p = 0; p < out.length; p++) {
                            out[p] += clear[p] * hit[p] * terms.atHit * discount;
                            clear[p] *= 1 - hit[p];
                        }
                    }
                    terms.addExpiry(paths, clear, out);
                })
                .monitoring(barrier)
                .subdivided(terms.atHit == 0 ? 1 : steps);
        double[] times = contract.times(List.of(model));
        double lateness = IntStream.range(1, times.length)
                .mapToDouble(i -> Math.abs(model.discount(times[i]) - model.discount(times[i - 1])) / 2)
                .max()
                .orElseThrow();
        return contract.biasedBy(Math.abs(terms.atHit) * lateness);
    }

    private static double[] hitProbability(PathBlock paths, int step, PathContract.Edge barrier) {
        double[] from = paths.spots(0, step);
        double[] to = paths.spots(0, step + 1);
        double[] moves = paths.logReturns(step);
        double[] variances = paths.variances(step);
        int sign = barrier.direction().sign();
        double[] hit = new double[NormalGenerator.BLOCK];
        for (int p = 0; p < hit.length; p++) {
            hit[p] = Math.max(from[p] / barrier.level(), Double.MIN_NORMAL);
        }
        paths.kernels().log(hit, 0, hit.length);
        for (int p = 0; p < hit.length; p++) {
            double before = Math.max(-sign * hit[p], 0);
            double after = Math.max(-sign * (hit[p] + moves[p]), 0);
            hit[p] = barrier.direction().reaches(to[p], barrier.level())
                    ? 0
                    : -2 * before * after / Math.max(variances[p], 1e-200);
        }
        paths.kernels().exp(hit, 0, hit.length);
        return hit;
    }
}
