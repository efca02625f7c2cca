/**
 * A trade's life as a pure function of its facts. Each product has a rule that tells its story from the start; telling
 * it again after a corrected fixing and comparing the two is how corrections are found. Internal.
 */
@NullMarked
package dev.pawl.core.lifecycle;

import org.jspecify.annotations.NullMarked;
