package dev.pawl.pricing.engine;

import dev.pawl.pricing.Boundary;
import org.jspecify.annotations.Nullable;

/** What one solve gives: the price and its spot derivatives, at any spot near the model's. */
@FunctionalInterface
public interface Profile {
    /** A price with its first and second derivatives in the spot. */
    record Point(double price, double delta, double gamma) {}

    Point at(double spot);

    /** A bound on the error in price. */
    default double error(double spot) {
        return 0;
    }

    default @Nullable Boundary boundary() {
        return null;
    }

    /** Whether the holder would act at once at this spot, so that the Black-Scholes equation does not give theta. */
    default boolean stopsAt(double spot) {
        return false;
    }
}
