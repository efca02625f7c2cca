/** Closed forms, and the approximations built from them. Internal. */
@NullMarked
package dev.pawl.pricing.analytic;

import org.jspecify.annotations.NullMarked;
