package dev.pawl.analytics.backtest;

import dev.pawl.core.TradeView;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Objects;

/** What positions earn without paying it as cash. */
final class YieldIncome {
    private YieldIncome() {}

    /**
     * What a holding of shares earns apart from discrete dividends, which are its lifecycle's: the continuous yield. A
     * future or a margined option ties up no cash, so it earns back the interest on its price.
     */
    static double earned(TradeView old, Instant now) {
        return old.valuation().quantity()
                * earned(
                        Objects.requireNonNull(old.claim()),
                        old,
                        Years.between(old.market().now(), now));
    }

    private static double earned(Claim claim, TradeView old, double t) {
        if (claim instanceof Portfolio portfolio) {
            return portfolio.holdings().stream()
                    .mapToDouble(each -> each.quantity() * earned(each.claim(), old, t))
                    .sum();
        }
        if (claim instanceof Share share) {
            Model model = old.market().carry(share.underlying());
            return model.spot() * (Math.exp(model.accrued(t)) - Math.exp(model.growth(t)));
        }
        return claim instanceof European option && option.margined()
                ? old.valuer().price(option, old.market())
                        * Math.expm1(old.market().interest().total(t))
                : 0;
    }
}
