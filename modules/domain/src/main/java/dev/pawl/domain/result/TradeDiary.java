package dev.pawl.domain.result;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A trade's coming dates, in order, should it last until then.
 *
 * @param sequence the last journal entry that it reflects
 */
public record TradeDiary(String tradeId, String book, String currency, long sequence, List<Item> items) {
    /** What happens on a date. */
    public enum Kind {
        FIXING,
        /** A barrier is checked. */
        OBSERVATION,
        RESET,
        DECISION,
        EXPIRY,
        /** The amount is known already. */
        CASH
    }

    /** {@code amount} is what the position receives: known cash, or an instalment if it is paid. */
    public record Item(Instant time, Kind kind, @Nullable Double amount) {}

    public TradeDiary {
        items = List.copyOf(items);
    }

    /** Without the items after a time. */
    public TradeDiary upTo(Instant time) {
        return new TradeDiary(
                tradeId,
                book,
                currency,
                sequence,
                items.stream().filter(item -> !item.time.isAfter(time)).toList());
    }
}
