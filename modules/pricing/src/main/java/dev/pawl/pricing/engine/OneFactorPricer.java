package dev.pawl.pricing.engine;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Optional;

/**
 * A pricer of claims on one underlying. {@link #solve} does the costly work once and returns prices and Greeks as a
 * function of the spot, so that repricing after a tick is cheap.
 */
public interface OneFactorPricer<C extends SingleAssetClaim> extends Pricer<C> {
    default Optional<String> refusal(C claim, Model model) {
        return Optional.empty();
    }

    /** How far from its own spot a solve still serves a scenario, in standard deviations to the horizon. */
    default double reach() {
        return 0.5;
    }

    /** One as accurate for this claim, whose solves may have more {@link #reach}. */
    default OneFactorPricer<C> forLadder(C claim) {
        return this;
    }

    /** Does the work that does not depend on the exact spot. */
    SpotSlice solve(C claim, Model model);

    @Override
    default Optional<String> refusal(C claim, Market market) {
        return refusal(claim, market.model(claim));
    }

    @Override
    default Estimate value(C claim, Market market) {
        Model model = market.model(claim);
        return solve(claim, model).estimate(claim.underlying(), model.spot());
    }

    @Override
    default double price(C claim, Market market) {
        Model model = market.model(claim);
        return solve(claim, model).price(model.spot());
    }

    @Override
    default Revaluer revaluer(C claim, Market market) {
        return new SliceRevaluer<>(this, claim, market);
    }
}
