package dev.pawl.domain.result;

import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What a trade, a book or all books are worth and have made. Amounts are for whole positions.
 *
 * @param book absent in the total of all books
 * @param converted whether it is a sum over every currency, in the base currency
 * @param sequence the last journal entry that it reflects
 * @param reason why there are no amounts: the trade is pending, or an exchange rate is missing
 * @param paid the cash received so far, premiums aside
 * @param sinceTrade value and cash less premium, over the trades that have one; absent if none has
 * @param close the day that {@code sinceClose} is measured from; absent before the first close
 * @param pending how many trades it leaves out for want of a price
 * @param withoutPremium how many more {@code sinceTrade} leaves out
 */
public record Pnl(
        @Nullable String book,
        @Nullable String tradeId,
        String currency,
        boolean converted,
        Instant time,
        long sequence,
        @Nullable String reason,
        @Nullable Double value,
        @Nullable Double paid,
        @Nullable Double sinceTrade,
        @Nullable LocalDate close,
        @Nullable Double sinceClose,
        @Nullable PnlExplain explain,
        @Nullable CashGreeks greeks,
        int pending,
        int withoutPremium) {
    /** What it is the P&amp;L of, and its key on the topic. */
    public String key() {
        return tradeId != null
                ? keyOfTrade(tradeId)
                : (converted ? "base" : currency) + (book == null ? "" : "/" + book);
    }

    public static String keyOfTrade(String tradeId) {
        return "trade/" + tradeId;
    }
}
