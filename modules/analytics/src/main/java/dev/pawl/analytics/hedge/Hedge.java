package dev.pawl.analytics.hedge;

import dev.pawl.domain.product.Product;
import java.util.Map;

/** A hedging strategy. Each run makes its own, so it may keep state. */
@FunctionalInterface
public interface Hedge {
    /**
     * What to hold until the next rebalancing, in units of each product. The difference from what is held now is traded
     * at the last tick or the model's price; whatever is left out is closed.
     */
    Map<Product, Double> rebalance(Situation situation);
}
