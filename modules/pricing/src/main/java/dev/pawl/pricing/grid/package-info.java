/** Finite differences, trees and boundary methods. Internal. */
@NullMarked
package dev.pawl.pricing.grid;

import org.jspecify.annotations.NullMarked;
