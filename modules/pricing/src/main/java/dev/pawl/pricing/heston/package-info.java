/**
 * The numerics of Heston's variance process: Fourier integrals, calibration, and steps for grids and paths. They know
 * nothing of claims or markets. Internal.
 */
@NullMarked
package dev.pawl.pricing.heston;

import org.jspecify.annotations.NullMarked;
