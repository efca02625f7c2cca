package dev.pawl.pricing.engine;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Market;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * One method applied to one kind of claim. It holds no mutable state, and its answers depend on its arguments alone.
 * Where it fails to converge it throws an {@link dev.pawl.pricing.model.UnpriceableException}.
 */
public interface Pricer<C extends Claim> {
    /** Why it cannot price this claim in this market, if so, as a phrase that follows the engine's name and a colon. */
    default Optional<String> refusal(C claim, Market market) {
        return Optional.empty();
    }

    /** False where it can price the claim, but not to the tolerances, so that it is used only when named. */
    default boolean meetsTolerances(C claim, Market market) {
        return true;
    }

    /** Whether its Greeks hold vols that are quoted on the forward fixed, so that they need no restating. */
    default boolean holdsQuotes() {
        return false;
    }

    /** Price, error and Greeks of a claim that it does not refuse. */
    Estimate value(C claim, Market market);

    /** The price alone, for root searches and scenarios. */
    default double price(C claim, Market market) {
        return value(claim, market).price();
    }

    /**
     * A cheap valuation, on a coarse grid or a few paths, whose error changes little from this market to those close to
     * it. Its error estimate bounds that change. Absent if {@link #value} is as cheap as any. It must not keep the market.
     */
    default Optional<Function<Market, Estimate>> coarse(C claim, Market market) {
        return Optional.empty();
    }

    /**
     * How much more the claim is worth in a market that has one quote bumped, and the same spots, to about 1%. Not thread-safe.
     */
    default ToDoubleFunction<Market> priceChanges(C claim, Market market) {
        if (claim.underlyings().isEmpty()) {
            return changesOf(moved -> price(claim, moved), market);
        }
        Revaluer revaluer = revaluer(claim, market);
        double spot = market.asset(claim.underlyings().get(0)).spot();
        return moved -> revaluer.priceChanges(moved, spot)[0];
    }

    /** The differences of a smooth price from its value in one market. */
    static ToDoubleFunction<Market> changesOf(ToDoubleFunction<Market> price, Market market) {
        double base = price.applyAsDouble(market);
        return moved -> price.applyAsDouble(moved) - base;
    }

    /** For valuing a claim that it does not refuse in markets close to this one, which must have no smile. */
    default Revaluer revaluer(C claim, Market market) {
        return new RepeatedPricing<>(this, claim, market);
    }
}
