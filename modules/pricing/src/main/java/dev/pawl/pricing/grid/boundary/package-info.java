/**
 * Methods that solve for the boundary of an American or a shout. Everything here is for a strike of one, in a flat
 * market; {@code elapsed} is the time from the valuation to a point of an integral, and {@code left} the time from that
 * point to expiry. Internal.
 */
@NullMarked
package dev.pawl.pricing.grid.boundary;

import org.jspecify.annotations.NullMarked;
