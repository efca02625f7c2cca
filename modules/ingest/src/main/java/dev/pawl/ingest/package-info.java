/** The sequencer, which merges the input topics by event time into the shards' journal. */
@NullMarked
package dev.pawl.ingest;

import org.jspecify.annotations.NullMarked;
