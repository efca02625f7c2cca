/** Monte Carlo methods. Internal. */
@NullMarked
package dev.pawl.pricing.simulation;

import org.jspecify.annotations.NullMarked;
