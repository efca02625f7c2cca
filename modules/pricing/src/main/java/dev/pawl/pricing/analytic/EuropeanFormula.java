package dev.pawl.pricing.analytic;

import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Black and Scholes (1973), in Black's (1976) form, which covers futures and term structures. */
final class EuropeanFormula implements ClosedForm<European> {
    /** Building the model only to find no dividend in it would be a fifth of a valuation. */
    @Override
    public Optional<String> refusal(European option, Market market) {
        Asset asset = market.asset(option.underlying());
        return asset.payouts().isEmpty() && asset.vols() != null && market.rates() != null
                ? Optional.empty()
                : ClosedForm.super.refusal(option, market);
    }

    @Override
    public UnaryOperator<Dual> formula(European option, DualModel curves) {
        double t = curves.years(option.expiry());
        Dual discount = option.margined() ? Dual.ONE : curves.discount(t);
        Dual carry = curves.carry(0, t);
        Dual deviation = curves.deviation(t);
        return spot -> new Lognormal(spot.times(carry), deviation)
                .option(option.right().sign(), option.strike())
                .times(discount);
    }

    @Override
    public boolean isDiscounted(European option, double spot) {
        return !option.margined();
    }
}
