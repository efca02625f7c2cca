/** Seeded markets. */
@NullMarked
package dev.pawl.analytics.simulation;

import org.jspecify.annotations.NullMarked;
