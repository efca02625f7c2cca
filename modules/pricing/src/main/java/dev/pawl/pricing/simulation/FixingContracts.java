package dev.pawl.pricing.simulation;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.product.Asian;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.payoff.AsianPayoff;
import dev.pawl.pricing.payoff.ResetPayoffs;
import dev.pawl.pricing.payoff.VarianceSwapPayoff;

/** Path contracts for claims on the spot's fixings: averages, forward starts, cliquets and variance. */
final class FixingContracts {
    private FixingContracts() {}

    static PathContract average(AverageOption option, Model model) {
        boolean isFloating = option.strike() == null;
        return PathProgram.contract(
                        AsianPayoff.of(option),
                        model,
                        PathContract.tailOfShare(model, option.expiry()) * (isFloating ? 1 : 0.5))
                .controlledBy(
                        ControlVariates.geometric(option.fixings(), isFloating ? -1 : 0, moneyness(option, model)));
    }

    static PathContract forwardStart(ForwardStartOption option, Model model) {
        double tail = PathContract.tailOfShare(model, option.expiry()) / (option.onReturn() ? model.spot() : 1);
        return PathProgram.contract(ResetPayoffs.forwardStart(option, 1), model, tail);
    }

    static PathContract cliquet(CliquetPeriods cliquet, Model model) {
        double tail = PathContract.tailOfShare(model, cliquet.horizon()) / (cliquet.paysCash() ? model.spot() : 1);
        return PathProgram.contract(ResetPayoffs.cliquet(cliquet), model, tail);
    }

    static PathContract variance(VariancePeriods swap, Model model) {
        double tail = 4 * swap.weight() * model.variance(model.years(swap.horizon()));
        return PathProgram.contract(VarianceSwapPayoff.of(swap, Double.NaN), model, tail);
    }

    /** Nothing is known of its shape, so it is taken to jump by all of its size. */
    static PathContract program(ProgrammedClaim claim, Model model) {
        double size = claim.size(model.spot());
        PathProgram payoff =
                new PathProgram(claim.program(), claim.underlyings().size());
        return PathContract.on(
                        claim.program().steps().stream().map(PayoffProgram.Step::date),
                        model,
                        PathContract.tailOfShare(model, claim.horizon()) * size / model.spot(),
                        payoff)
                .jumping(size)
                .biasedBy(payoff.decides() ? ProgramSimulation.POLICY_LOSS * size : 0);
    }

    /**
     * What the fixings still to come must average for the option to end at the money, over what they are expected to.
     */
    private static double moneyness(AverageOption option, Model model) {
        Double strike = option.strike();
        double level = strike == null ? model.forward(model.years(option.expiry())) : strike;
        double expected = option.fixings().stream()
                .mapToDouble(fixing -> model.forward(model.years(fixing)))
                .average()
                .orElseThrow();
        int left = option.fixings().size();
        double needed = option.average() == Asian.Average.GEOMETRIC
                ? Math.exp((option.count() * Math.log(level) - option.accrued()) / left)
                : (option.count() * level - option.accrued()) / left;
        return level > 0 && expected > 0 ? needed / expected : 1;
    }
}
