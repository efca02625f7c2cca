package dev.pawl.pricing.claim;

import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;

/** A European option on the value of {@code weights} shares of each underlying. A weight may be negative. */
public record BasketOption(List<String> underlyings, List<Double> weights, Right right, double strike, Instant expiry)
        implements Claim {
    public BasketOption {
        underlyings = List.copyOf(underlyings);
        weights = List.copyOf(weights);
    }
}
