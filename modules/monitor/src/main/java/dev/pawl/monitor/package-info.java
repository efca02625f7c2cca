/** The risk monitor role: follows the journal, and publishes P&amp;L, marks, alerts, bucketed risk and diaries. Internal. */
@NullMarked
package dev.pawl.monitor;

import org.jspecify.annotations.NullMarked;
