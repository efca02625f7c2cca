package dev.pawl.core;

import dev.pawl.core.Books.Seat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a desk's trades that its book's total does not show yet. Their cash and counts go in together with the
 * exposure that covers them, so that a lagging desk never has a trade as both value and cash.
 */
final class Backlog {
    /** A trade's seats before and after. One is absent if it is new, or if another desk has that side of the move. */
    record Move(@Nullable Seat from, @Nullable Seat to) {
        private Move then(Move next) {
            return new Move(from, next.to);
        }

        void post() {
            if (from != null) {
                from.book().count(-1, from.cash(), from.reason() != null);
            }
            if (to != null) {
                to.book().count(1, to.cash(), to.reason() != null);
            }
        }
    }

    /** Those that came after the repricing in hand began. */
    private final Map<Trade, Move> waiting = new LinkedHashMap<>();

    private final Map<Trade, Move> begun = new LinkedHashMap<>();

    void add(Trade trade, Move move) {
        waiting.merge(trade, move, Move::then);
    }

    boolean isWaiting(Trade trade) {
        return waiting.containsKey(trade);
    }

    boolean holds(Trade trade) {
        return isWaiting(trade) || begun.containsKey(trade);
    }

    /** Hands what is waiting to a new repricing. */
    void begin(BiConsumer<Trade, Move> takeUp) {
        waiting.forEach(takeUp);
        waiting.forEach((trade, move) -> begun.merge(trade, move, Move::then));
        waiting.clear();
    }

    /** Posts everything, since the desk has gone and its exposure with it. */
    void close() {
        begin((trade, move) -> {});
        finish();
    }

    /** Posts what the repricing has covered. */
    void finish() {
        begun.values().forEach(Move::post);
        begun.clear();
    }
}
