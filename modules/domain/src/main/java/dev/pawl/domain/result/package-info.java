/** What Pawl publishes: valuations, lifecycle events, book totals and rejections. */
@NullMarked
package dev.pawl.domain.result;

import org.jspecify.annotations.NullMarked;
