package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.engine.Profile;

/** A value with its first two derivatives in the log of the state. */
record Jet(double value, double slope, double bend) {
    static final Jet ZERO = new Jet(0, 0, 0);

    Jet plus(Jet other) {
        return new Jet(value + other.value, slope + other.slope, bend + other.bend);
    }

    Jet times(double factor) {
        return new Jet(factor * value, factor * slope, factor * bend);
    }

    /** As a price with its derivatives in the spot, when the state is a multiple of the spot. */
    Profile.Point inSpot(double spot) {
        return new Profile.Point(value, slope / spot, (bend - slope) / (spot * spot));
    }
}
