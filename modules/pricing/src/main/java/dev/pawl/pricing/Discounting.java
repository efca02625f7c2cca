package dev.pawl.pricing;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Map;

/**
 * Prices cash, shares and forwards. They need no numerical method, so they are priced this way whatever engine is
 * chosen.
 */
final class Discounting {
    static final Engine ENGINE = new Engine()
            .with(Cash.class, Discounting::cash)
            .with(Share.class, Discounting::share)
            .with(ForwardContract.class, (OneFactorPricer<ForwardContract>) Discounting::forward);

    private Discounting() {}

    private static Estimate cash(Cash cash, Market market) {
        double t = Years.between(market.now(), cash.payAt());
        if (t <= 0) {
            return new Estimate(cash.amount(), 0, Greeks.NONE, null);
        }
        Accrual interest = market.interest();
        double price = cash.amount() * Math.exp(-interest.total(t));
        Greeks greeks = new Greeks(Map.of(), Map.of(), Map.of(), interest.rate(0) * price, -t * price, Map.of());
        return new Estimate(price, 0, greeks, null);
    }

    private static Estimate share(Share share, Market market) {
        return new Estimate(
                market.asset(share.underlying()).spot(), 0, Greeks.of(share.underlying(), 1, 0, 0, 0, 0), null);
    }

    private static SpotSlice forward(ForwardContract contract, Model model) {
        double t = model.years(contract.expiry());
        double discount = model.discount(t);
        double delta = discount * Math.exp(model.growth(t)) * model.retained(t);
        double owed = discount * contract.strike();
        double duration = t * owed;
        for (Model.Drop drop : model.dropsUpTo(t)) {
            double missed = drop.cash() * delta * Math.exp(-model.growth(drop.time())) / model.retained(drop.time());
            owed += missed;
            duration += drop.time() * missed;
        }
        double allOwed = owed;
        double stockRho = duration;
        return spot -> {
            double price = delta * spot - allOwed;
            return new PriceAndGreeks(
                    price, delta, 0, 0, model.theta(spot, price, delta, 0), model.future() ? -t * price : stockRho);
        };
    }
}
