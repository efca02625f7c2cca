package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.LruCache;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Bounded caches of solves and Chebyshev fits, shared across trades, portfolios and threads. Each entry is a pure
 * function of its key, so a hit or a miss changes a repricing's speed and never its numbers.
 */
public final class SolveCache {
    public static final SolveCache SHARED = new SolveCache();

    /** All that one solve depends on. */
    record Problem(OneFactorPricer<SingleAssetClaim> pricer, SingleAssetClaim claim, Model model, CachePolicy policy) {}

    /** A slice that several threads may read. */
    static final class Solved {
        private final SpotSlice slice;

        private Solved(Problem problem) {
            slice = problem.pricer.solve(problem.claim, problem.model);
        }

        synchronized PriceAndGreeks at(double spot) {
            return slice.at(spot);
        }

        synchronized double error(double spot) {
            return slice.error(spot);
        }

        synchronized @Nullable Boundary boundary() {
            return slice.boundary();
        }
    }

    private record Span(Problem problem, double low, double high) {}

    /**
     * The spots from {@code low} to {@code high}, in the normalised claim's units, between the times of two problems.
     *
     * @param reachesDate whether the later one is only seconds before a date
     */
    record Region(Problem start, Problem end, double low, double high, boolean reachesDate) {}

    // A grid's slice may hold a hundred kilobytes; an integral equation's, or a fit, about one.
    private final LruCache<Problem, Solved> large = new LruCache<>(256);
    private final LruCache<Problem, Solved> small = new LruCache<>(4_096);
    private final LruCache<Span, SliceSamples> samples = new LruCache<>(8_192);
    private final LruCache<Region, FitResult> fits = new LruCache<>(16_384);

    Solved solve(Problem problem) {
        if (!problem.policy.sharesSolves()) {
            return new Solved(problem);
        }
        return (problem.policy.minQuoteAge() > 0 ? small : large).get(problem, () -> new Solved(problem));
    }

    /** Samples are cached apart from their solve, so that those at one cell's end time can start the next cell. */
    SliceSamples sample(Problem problem, double low, double high) {
        Supplier<SliceSamples> take = () -> new SliceSamples(solve(problem), low, high);
        return problem.policy.sharesSolves() ? samples.get(new Span(problem, low, high), take) : take.get();
    }

    FitResult fit(NormalisedClaim normalised, Region region) {
        Supplier<FitResult> fit = () -> new ChebyshevFitter(normalised, region).fit(this);
        return region.start.policy.sharesSolves() ? fits.get(region, fit) : fit.get();
    }
}
