package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.live.proxy.UnderlyingSnapshot;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The engine chosen for a claim in one market, with its {@link CachePolicy}. It exists only for engines whose slices
 * (one solve's prices over a range of spots) may be cached.
 */
public record CachedEngine(String engine, OneFactorPricer<SingleAssetClaim> pricer, CachePolicy policy) {
    /**
     * None for an engine that has no cache policy, has settings of its own or would miss the tolerances: its error may
     * jump from one solve to the next, so only a fresh solve gives the number that its user asked for.
     */
    @SuppressWarnings("unchecked") // a claim's pricer accepts every claim of its class
    public static @Nullable CachedEngine of(SingleAssetClaim claim, Valuer valuer, Market market) {
        try {
            Valuer.Choice choice = valuer.choose(claim, market);
            CachePolicy policy = CachePolicy.of(choice.engine());
            Pricer<?> pricer = choice.pricer();
            if (policy == null || !(pricer instanceof OneFactorPricer<?> oneFactor)) {
                return null;
            }
            // The default choice has been through this check already.
            boolean isAccurate = valuer.equals(Valuer.best()) || choice.pricer().meetsTolerances(claim, market);
            return isAccurate
                    ? new CachedEngine(choice.engine(), (OneFactorPricer<SingleAssetClaim>) oneFactor, policy)
                    : null;
        } catch (RuntimeException e) {
            // Pricing afresh will give the reason.
            return null;
        }
    }

    /**
     * {@code actual} is the trade's own model, and {@code spot} the one to solve for, in the normalised claim's units.
     */
    SolveCache.Problem problem(NormalisedClaim normalised, Model actual, double spot) {
        return new SolveCache.Problem(pricer, normalised.claim(), normalised.model(actual, spot), policy);
    }

    /** Prices from a solve at the snapshot's exact time, shared with similar trades. Null if that is not possible. */
    public @Nullable Result fromSharedSlice(SingleAssetClaim claim, UnderlyingSnapshot snapshot, SolveCache solves) {
        NormalisedClaim normalised = NormalisedClaim.of(claim);
        if (!policy.sharesSolves() || !normalised.isShared()) {
            return null;
        }
        try {
            Model model = snapshot.market.model(claim);
            double deviation = ChebyshevCell.deviation(claim, model);
            if (!(deviation >= ChebyshevCell.MIN_DEVIATION)) {
                return null;
            }
            double centre = new ChebyshevCell(0, 0, 0, 0)
                    .within(normalised.coordinate(snapshot.logSpot), deviation)
                    .centre();
            SolveCache.Solved solved = solves.solve(problem(normalised, model, normalised.spotAt(centre)));
            double spot = snapshot.spot / normalised.spotUnit();
            PriceAndGreeks measures = normalised.toTradeUnits(solved.at(spot));
            double error = solved.error(spot) * normalised.valueUnit();
            double all = measures.price()
                    + measures.delta()
                    + measures.gamma()
                    + measures.vega()
                    + measures.theta()
                    + measures.rho();
            return Double.isFinite(all + error)
                    ? new Result.Priced(
                            engine,
                            new Estimate(
                                    measures.price(),
                                    error,
                                    measures.greeks(claim.underlying()),
                                    NormalisedClaim.scaled(solved.boundary(), normalised.spotUnit())))
                    : null;
        } catch (RuntimeException e) {
            return null;
        }
    }
}
