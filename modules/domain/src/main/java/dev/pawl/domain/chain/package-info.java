/** Quotes of listed options, which calibration turns into market events. */
@NullMarked
package dev.pawl.domain.chain;

import org.jspecify.annotations.NullMarked;
