package dev.pawl.pricing.analytic;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.LocalVolSurface;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticLocalVol;
import java.util.function.ToDoubleBiFunction;

/** Europeans and digitals under local vol, stochastic or not, which are Black's formula and its slope in the strike on the smooth surface. */
record SmileFormula<C extends SingleAssetClaim>(ToDoubleBiFunction<C, Model> formula) implements Pricer<C> {
    static final Engine ENGINE = new Engine()
            .with(European.class, new SmileFormula<European>(SmileFormula::european))
            .with(Digital.class, new SmileFormula<Digital>(SmileFormula::digital));

    @Override
    public Estimate value(C claim, Market market) {
        PriceAndGreeks measures = StickyStrikeGreeks.of(
                claim,
                market.model(claim),
                StickyStrikeGreeks.Differences.FINE,
                model -> formula.applyAsDouble(claim, model));
        return new Estimate(measures.price(), 0, measures.greeks(claim.underlying()), null);
    }

    @Override
    public double price(C claim, Market market) {
        return formula.applyAsDouble(claim, market.model(claim));
    }

    private static double european(European option, Model model) {
        double time = model.years(option.expiry());
        return (option.margined() ? 1 : model.discount(time))
                * surface(model).option(option.right().sign(), option.strike(), time);
    }

    private static double digital(Digital option, Model model) {
        double time = model.years(option.expiry());
        int sign = option.right().sign();
        LocalVolSurface surface = surface(model);
        double chance = surface.probability(sign, option.strike(), time);
        return model.discount(time)
                * (option.paysCash()
                        ? chance
                        : option.strike() * chance + sign * surface.option(sign, option.strike(), time));
    }

    private static LocalVolSurface surface(Model model) {
        return (model.dynamics() instanceof StochasticLocalVol mixed ? mixed.localVol() : (Dupire) model.dynamics())
                .frozenAt(model);
    }
}
