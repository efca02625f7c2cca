/**
 * What the sequencer and the shards keep across restarts. These records are a storage format, mirrored by Avro schemas,
 * and are internal: programs should read the published results instead.
 */
@NullMarked
package dev.pawl.domain.state;

import org.jspecify.annotations.NullMarked;
