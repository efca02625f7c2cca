package dev.pawl.pricing.model;

import dev.pawl.pricing.heston.QuadraticExponential;

/**
 * A block of simulated paths as one step begins. Each array has an element for each path. Internal.
 *
 * @param shocks the standard normals that move the spot
 * @param ownShocks those of a second factor, which are independent of all others; empty if there is none
 * @param secondFactor its state, which the step moves on
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record PathState(
        double[] spots, double[] shocks, double[] ownShocks, QuadraticExponential.Columns secondFactor) {}
