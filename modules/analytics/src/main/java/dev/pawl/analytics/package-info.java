/** Offline work on journals, driven through the same shard that runs live. */
@NullMarked
package dev.pawl.analytics;

import org.jspecify.annotations.NullMarked;
