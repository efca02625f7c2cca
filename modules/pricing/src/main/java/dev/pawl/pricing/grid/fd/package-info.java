/**
 * Finite differences for any claim on one underlying. A claim is restated as a {@code Contract}, which a {@code
 * Rollback} takes from its horizon to now on a {@code Mesh}; a {@code Ladder} of such solves is extrapolated. Internal.
 */
@NullMarked
package dev.pawl.pricing.grid.fd;

import org.jspecify.annotations.NullMarked;
