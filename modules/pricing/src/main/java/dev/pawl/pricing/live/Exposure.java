package dev.pawl.pricing.live;

import dev.pawl.domain.result.Greeks;

/**
 * The sum over a portfolio's positions, scaled by their quantities.
 *
 * @param unpriced how many positions it leaves out for want of a price
 */
public record Exposure(double value, Greeks greeks, int unpriced) {}
