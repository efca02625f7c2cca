/** How events from several inputs become one numbered order. The sequencer and the file commands share it. */
@NullMarked
package dev.pawl.domain.journal;

import org.jspecify.annotations.NullMarked;
