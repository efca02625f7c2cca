/** The terms of what can be booked, per unit, as users write them. Each record checks itself when it is made. */
@NullMarked
package dev.pawl.domain.product;

import org.jspecify.annotations.NullMarked;
