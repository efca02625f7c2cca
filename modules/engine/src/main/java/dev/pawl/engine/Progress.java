package dev.pawl.engine;

import dev.pawl.bus.Checkpoint;
import dev.pawl.core.Mark;
import java.time.Instant;

/**
 * The last entry that all of a shard's totals reflect, as a checkpoint. It follows the totals of its commit, so that the
 * books role takes them together.
 */
final class Progress {
    private Progress() {}

    static Mark read(Checkpoint checkpoint) {
        return new Mark(
                checkpoint.get("sequence"), Instant.ofEpochSecond(checkpoint.get("second"), checkpoint.get("nano")));
    }

    static Checkpoint write(Mark reflected, Checkpoint checkpoint) {
        Instant clock = reflected.clock();
        return checkpoint
                .with("sequence", reflected.sequence())
                .with("second", clock.getEpochSecond())
                .with("nano", clock.getNano());
    }
}
