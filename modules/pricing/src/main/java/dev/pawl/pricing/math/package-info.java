/** Numerical building blocks that know nothing of options. Internal. */
@NullMarked
package dev.pawl.pricing.math;

import org.jspecify.annotations.NullMarked;
