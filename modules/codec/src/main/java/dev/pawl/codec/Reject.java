package dev.pawl.codec;

import dev.pawl.domain.result.Rejection;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A record of the rejects topic.
 *
 * @param original the refused record's value as it arrived; absent for a tombstone
 */
public record Reject(Rejection rejection, @Nullable ByteBuffer original) {}
