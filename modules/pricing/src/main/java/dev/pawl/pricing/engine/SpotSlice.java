package dev.pawl.pricing.engine;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.math.PriceAndGreeks;
import org.jspecify.annotations.Nullable;

/**
 * A claim's value as a function of the spot, all else fixed. It holds its accuracy for spots within half a standard
 * deviation, to the claim's horizon, of the spot that it was solved for. It need not be thread-safe.
 */
@FunctionalInterface
public interface SpotSlice {
    PriceAndGreeks at(double spot);

    /** The price alone, which may spare the solves that only Greeks need. */
    default double price(double spot) {
        return at(spot).price();
    }

    /** A bound on the error in price. */
    default double error(double spot) {
        return 0;
    }

    default @Nullable Boundary boundary() {
        return null;
    }

    default Estimate estimate(String symbol, double spot) {
        PriceAndGreeks measures = at(spot);
        return new Estimate(measures.price(), error(spot), measures.greeks(symbol), boundary());
    }
}
