/** Finds limits that are crossed, barriers that are near, stale spots and decisions that are due. Internal. */
@NullMarked
package dev.pawl.analytics.alert;

import org.jspecify.annotations.NullMarked;
