package dev.pawl.domain.result;

import dev.pawl.domain.LimitMeasure;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says that something has come to need attention, or no longer does.
 *
 * @param sequence the journal entry after which it was found
 * @param due a decision's date
 * @param value the exposure or the loss, the spot near a barrier, or a quote's age in seconds
 * @param threshold the limit, the barrier, or the greatest age allowed
 * @param detail the same in words
 */
public record Alert(
        Instant time,
        long sequence,
        Kind kind,
        State state,
        @Nullable String book,
        @Nullable String tradeId,
        @Nullable String symbol,
        @Nullable String currency,
        @Nullable LimitMeasure measure,
        @Nullable Instant due,
        @Nullable Double value,
        @Nullable Double threshold,
        String detail) {
    /** What it is about. */
    public enum Kind {
        LIMIT,
        BARRIER,
        STALE_SPOT,
        DECISION
    }

    /** The two alternate for each {@link #key}. */
    public enum State {
        RAISED,
        CLEARED
    }

    /** What it is about, and its key on the topic. Tabs divide the parts, since no name holds one. */
    public String key() {
        return Stream.of(kind, measure, tradeId == null ? book : tradeId, currency, symbol, due)
                .map(part -> part instanceof Enum<?> word
                        ? word.name().toLowerCase(Locale.ROOT)
                        : Objects.toString(part, ""))
                .collect(Collectors.joining("\t"));
    }
}
