package dev.pawl.domain.result;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A step in a trade's life. Money moves only by {@code cash}: summed over a trade's events, it is the trade's paid
 * times its quantity.
 *
 * @param sequence the journal entry that brought it about
 * @param time when it took effect, which for a correction is when the corrected step did
 * @param leg within a strategy, the path of leg numbers, such as {@code 2} or {@code 2.1}
 * @param symbol the underlying that {@code level} is a price of
 * @param level the price observed, hit or agreed
 * @param amount per unit, what the holder receives in a cash flow, or in the corrected one
 * @param cash for the whole quantity, what this event adds to the holder's cash
 * @param corrects in a correction, the type of step that it restates or withdraws
 * @param detail the same in words
 */
public record LifecycleEvent(
        String tradeId,
        String book,
        long sequence,
        Instant time,
        Type type,
        @Nullable String leg,
        @Nullable String symbol,
        @Nullable Double level,
        @Nullable Double amount,
        double cash,
        String currency,
        @Nullable Type corrects,
        String detail) {
    /** The kinds of step. */
    public enum Type {
        BOOKED,
        AMENDED,
        CANCELLED,
        SPLIT,
        /** The holder gave notice of a decision that takes effect at a later date. */
        NOTICE,
        FIXING,
        RESET,
        KNOCK_IN,
        KNOCK_OUT,
        REINSTATED,
        SHOUT,
        CHOICE,
        EXERCISE,
        LAPSE,
        EXPIRY,
        CASH_FLOW,
        CORRECTION
    }
}
