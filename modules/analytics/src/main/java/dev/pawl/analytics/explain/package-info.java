/** What lies behind one position's price, and behind its P&amp;L over a period. Internal. */
@NullMarked
package dev.pawl.analytics.explain;

import org.jspecify.annotations.NullMarked;
