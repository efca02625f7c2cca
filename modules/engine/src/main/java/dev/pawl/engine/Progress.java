package dev.pawl.engine;

import dev.pawl.bus.Checkpoint;
import java.time.Instant;

/** How far a shard had come at a commit. It follows the commit's totals, so that the books role takes them together. */
record Progress(long sequence, Instant clock) {
    static Progress of(Checkpoint checkpoint) {
        return new Progress(
                checkpoint.get("sequence"), Instant.ofEpochSecond(checkpoint.get("second"), checkpoint.get("nano")));
    }

    Checkpoint mark(Checkpoint checkpoint) {
        return checkpoint
                .with("sequence", sequence)
                .with("second", clock.getEpochSecond())
                .with("nano", clock.getNano());
    }
}
