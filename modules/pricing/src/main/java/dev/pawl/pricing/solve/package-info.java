/** The inverse problems: the vol, strike or cap that gives a wanted price, and a variance swap's hedge. */
@NullMarked
package dev.pawl.pricing.solve;

import org.jspecify.annotations.NullMarked;
