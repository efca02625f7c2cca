/** A risk manager's reports on a journal: alerts, marks, P&amp;L, bucketed risk and the diary. Internal. */
@NullMarked
package dev.pawl.analytics.risk;

import org.jspecify.annotations.NullMarked;
