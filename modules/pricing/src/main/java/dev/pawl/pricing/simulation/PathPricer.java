package dev.pawl.pricing.simulation;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Prices a claim with no early exercise by Monte Carlo, after Boyle (1977). Under lognormal dynamics steps are exact;
 * under others their bias is part of the error estimate.
 *
 * @param objection why a claim cannot be simulated, if it cannot
 */
record PathPricer<C extends Claim>(
        SamplingSettings sampling,
        BiFunction<C, Market, List<Model>> models,
        BiFunction<C, List<Model>, PathContract> contract,
        BiFunction<C, Market, Optional<String>> objection)
        implements Pricer<C> {
    static <C extends SingleAssetClaim> PathPricer<C> of(
            SamplingSettings sampling, BiFunction<C, Model, PathContract> contract) {
        return new PathPricer<>(
                sampling,
                (claim, market) -> List.of(market.model(claim)),
                (claim, models) -> contract.apply(claim, models.get(0)),
                (claim, market) -> Optional.empty());
    }

    static <C extends Claim> PathPricer<C> of(
            SamplingSettings sampling,
            BiFunction<C, Market, List<Model>> models,
            BiFunction<C, List<Model>, PathContract> contract) {
        return new PathPricer<>(sampling, models, contract, (claim, market) -> Optional.empty());
    }

    PathPricer<C> refusing(BiPredicate<C, Market> condition, String reason) {
        return new PathPricer<>(
                sampling,
                models,
                contract,
                (claim, market) ->
                        condition.test(claim, market) ? Optional.of(reason) : objection.apply(claim, market));
    }

    @Override
    public Optional<String> refusal(C claim, Market market) {
        List<Model> each = models.apply(claim, market);
        return objection
                .apply(claim, market)
                .or(() -> Simulation.refusal(each, contract.apply(claim, each).steppedFor(each)));
    }

    @Override
    public Estimate value(C claim, Market market) {
        Simulation simulation = simulation(claim, market);
        return simulation.value(simulation.contract().payoff());
    }

    @Override
    public double price(C claim, Market market) {
        Simulation simulation = simulation(claim, market);
        return simulation.price(simulation.contract().payoff());
    }

    @Override
    public Optional<Function<Market, Estimate>> coarse(C claim, Market market) {
        List<Model> first = models.apply(claim, market);
        int[] counts = contract.apply(claim, first).stepCounts(first);
        return Optional.of(near -> {
            List<Model> each = models.apply(claim, near);
            PathContract stepped = contract.apply(claim, each).stepped(each, counts);
            return new Simulation((ContingentClaim) claim, each, near, stepped, sampling.seededBy(claim)).coarseValue();
        });
    }

    Simulation simulation(C claim, Market market) {
        List<Model> each = models.apply(claim, market);
        return new Simulation(
                (ContingentClaim) claim,
                each,
                market,
                contract.apply(claim, each).steppedFor(each),
                sampling.seededBy(claim));
    }
}
