/** Payoff programs compiled to arithmetic on columns of paths, with no branches, and their adjoints. Internal. */
@NullMarked
package dev.pawl.pricing.program;

import org.jspecify.annotations.NullMarked;
