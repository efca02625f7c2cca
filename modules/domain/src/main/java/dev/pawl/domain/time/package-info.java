/** Moments, schedules, calendars and the day count. */
@NullMarked
package dev.pawl.domain.time;

import org.jspecify.annotations.NullMarked;
