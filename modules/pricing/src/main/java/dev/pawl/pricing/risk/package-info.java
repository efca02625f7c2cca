/** Sensitivities to single quotes. Internal. */
@NullMarked
package dev.pawl.pricing.risk;

import org.jspecify.annotations.NullMarked;
