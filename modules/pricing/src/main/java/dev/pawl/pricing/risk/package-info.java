/** Sensitivities to single quotes, and prices at many spots. Internal. */
@NullMarked
package dev.pawl.pricing.risk;

import org.jspecify.annotations.NullMarked;
