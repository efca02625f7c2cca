package dev.pawl.codec;

import dev.pawl.domain.journal.Entry;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A batch of journal entries for one shard: one record of the journal topic. Internal.
 *
 * @param number counts the shard's frames from 1, so that a gap shows
 */
public record Frame(long number, List<Item> items) {
    /** One entry, as this shard sees it. */
    public sealed interface Item {
        long sequence();

        Instant time();

        /** Gives the entry to {@code delivered}, or if it went to another shard, its number and time to {@code passed}. */
        default void applyTo(Consumer<Entry> delivered, BiConsumer<Long, Instant> passed) {
            if (this instanceof Delivered own) {
                delivered.accept(own.entry());
            } else {
                passed.accept(sequence(), time());
            }
        }
    }

    /** An entry for this shard, with its bytes as they arrived if the shard might refuse it. */
    public record Delivered(Entry entry, @Nullable ByteBuffer original) implements Item {
        @Override
        public long sequence() {
            return entry.sequence();
        }

        @Override
        public Instant time() {
            return entry.time();
        }
    }

    /** An entry that went to another shard. Its time still moves this shard's clock. */
    public record Passed(long sequence, Instant time) implements Item {}

    public Frame {
        items = List.copyOf(items);
    }
}
