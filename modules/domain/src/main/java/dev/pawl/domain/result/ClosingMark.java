package dev.pawl.domain.result;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The official value of a trade, or of a book in one currency, at a day's close.
 *
 * @param tradeId absent in a book's mark, as are {@code quantity} and {@code price}
 * @param sequence the journal entry that brought it about
 * @param reason why a trade has no price
 * @param paid the cash that the position had received by then
 * @param pending how many trades {@code value} leaves out
 * @param restated whether it replaces an earlier mark, because an official price has come or been corrected
 */
public record ClosingMark(
        LocalDate date,
        String book,
        @Nullable String tradeId,
        String currency,
        Instant time,
        long sequence,
        @Nullable String reason,
        @Nullable Double quantity,
        @Nullable Double price,
        @Nullable Double value,
        double paid,
        int pending,
        boolean restated) {
    /** Its key on the topic, which a restatement shares. */
    public String key() {
        return date + "/" + (tradeId != null ? "trade/" + tradeId : currency + "/" + book);
    }
}
