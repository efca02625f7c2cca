package dev.pawl.domain.result;

import dev.pawl.domain.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One trade's worth at a time. A pending trade has a reason and no price; a settled or cancelled one has price 0.
 *
 * @param sequence the last journal entry that the shard had applied
 * @param kind the product's kind
 * @param engine the engine that priced it, while it is live
 * @param price per unit, of what is still to come
 * @param paid per unit, the cash that the holder has received so far, undiscounted
 * @param errorEstimate per unit, the engine's own bound on its error in price
 * @param greeks per unit
 * @param quotes by symbol
 * @param model the model that priced it, while it is live; several underlyings' different ones are joined with a plus
 * @param pnl its value and all its cash so far, less the premium; absent without a premium or a price
 */
public record Valuation(
        String tradeId,
        String book,
        Instant time,
        long sequence,
        String kind,
        Status status,
        @Nullable String reason,
        @Nullable String engine,
        String currency,
        double quantity,
        @Nullable Double price,
        double paid,
        @Nullable Double errorEstimate,
        @Nullable Greeks greeks,
        Map<String, Quote> quotes,
        Map<String, StateValue> state,
        @Nullable String model,
        @Nullable Double pnl) {
    public Valuation {
        quotes = SortedMaps.copyOf(quotes);
        state = SortedMaps.copyOf(state);
    }

    /** With no model or P&amp;L. */
    public Valuation(
            String tradeId,
            String book,
            Instant time,
            long sequence,
            String kind,
            Status status,
            @Nullable String reason,
            @Nullable String engine,
            String currency,
            double quantity,
            @Nullable Double price,
            double paid,
            @Nullable Double errorEstimate,
            @Nullable Greeks greeks,
            Map<String, Quote> quotes,
            Map<String, StateValue> state) {
        this(
                tradeId,
                book,
                time,
                sequence,
                kind,
                status,
                reason,
                engine,
                currency,
                quantity,
                price,
                paid,
                errorEstimate,
                greeks,
                quotes,
                state,
                null,
                null);
    }

    /** The time of the oldest spot used; absent if none was. */
    public @Nullable Instant spotTime() {
        return quotes.values().stream()
                .map(Quote::time)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    /** Names the spots that are over four days old, and is empty if none is. */
    public String staleSpots() {
        return quotes.entrySet().stream()
                .filter(quote -> quote.getValue().time().plus(Limits.STALE).isBefore(time))
                .map(quote -> quote.getKey() + " spot is "
                        + Duration.between(quote.getValue().time(), time).toDays() + " days old")
                .collect(Collectors.joining(", "));
    }

    /** Price times quantity. */
    public @Nullable Double value() {
        // Adding zero turns the -0.0 of a settled short into 0.0.
        return price == null ? null : price * quantity + 0.0;
    }
}
