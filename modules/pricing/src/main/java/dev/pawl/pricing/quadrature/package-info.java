/** Methods that integrate against the transition density. Internal. */
@NullMarked
package dev.pawl.pricing.quadrature;

import org.jspecify.annotations.NullMarked;
