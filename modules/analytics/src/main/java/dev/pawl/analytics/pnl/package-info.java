/** Closing marks, and the P&amp;L that is measured from them. Internal. */
@NullMarked
package dev.pawl.analytics.pnl;

import org.jspecify.annotations.NullMarked;
