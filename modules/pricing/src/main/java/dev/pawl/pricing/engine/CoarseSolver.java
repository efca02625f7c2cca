package dev.pawl.pricing.engine;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A {@linkplain Pricer#coarse coarse valuation} that takes a solve for each Greek, and so can save most of them. */
@FunctionalInterface
public interface CoarseSolver extends Function<Market, Estimate> {

    /** With {@code nearby}, only the price and delta are solved for, and the other Greeks are taken from it. */
    Estimate value(Market market, @Nullable PriceAndGreeks nearby);

    @Override
    default Estimate apply(Market market) {
        return value(market, null);
    }
}
