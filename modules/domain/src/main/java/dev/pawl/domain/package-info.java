/** What every part of Pawl shares: the error for bad input, and the checks that raise it. */
@NullMarked
package dev.pawl.domain;

import org.jspecify.annotations.NullMarked;
