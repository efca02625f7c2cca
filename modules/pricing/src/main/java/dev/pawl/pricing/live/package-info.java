/** Repricing many positions as ticks arrive. Internal. */
@NullMarked
package dev.pawl.pricing.live;

import org.jspecify.annotations.NullMarked;
