/** Turns an option chain into a spot, curves and a vol surface. Internal. */
@NullMarked
package dev.pawl.pricing.calibration;

import org.jspecify.annotations.NullMarked;
