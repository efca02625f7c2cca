/** Finite differences for payoff programs with few states, and for double barriers. Internal. */
@NullMarked
package dev.pawl.pricing.grid.program;

import org.jspecify.annotations.NullMarked;
