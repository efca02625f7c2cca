package dev.pawl.dashboard;

import org.jspecify.annotations.Nullable;

/** The sum of some of the blotter's rows in one currency. An amount is absent if no row has it. Internal. */
public record BlotterTotal(
        String currency,
        @Nullable Double value,
        double cash,
        @Nullable Double sinceTrade,
        @Nullable Double sinceClose,
        @Nullable DeskGreeks desk,
        int pending) {
    BlotterTotal plus(BlotterTotal other) {
        return new BlotterTotal(
                currency,
                sum(value, other.value),
                cash + other.cash,
                sum(sinceTrade, other.sinceTrade),
                sum(sinceClose, other.sinceClose),
                desk == null ? other.desk : other.desk == null ? desk : desk.plus(other.desk),
                pending + other.pending);
    }

    private static @Nullable Double sum(@Nullable Double one, @Nullable Double other) {
        return one == null ? other : other == null ? one : Double.valueOf(one + other);
    }
}
