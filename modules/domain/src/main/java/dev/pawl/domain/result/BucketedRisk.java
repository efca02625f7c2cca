package dev.pawl.domain.result;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A book's or a trade's sensitivity to each quote of one surface, curve or forecast, scaled by quantity.
 *
 * @param factor a symbol, a currency, or a pair as {@code A/B}
 * @param sequence the last journal entry that it reflects
 * @param pending how many of the book's trades it leaves out
 */
public record BucketedRisk(
        String book,
        @Nullable String tradeId,
        Measure measure,
        String factor,
        String currency,
        Instant time,
        long sequence,
        List<Bucket> buckets,
        int pending) {
    /** What is moved. Each figure is per 1.00 of it. */
    public enum Measure {
        VEGA,
        RHO,
        /** A cash amount. */
        DIVIDEND,
        YIELD,
        CORRELATION,
        /** Two spots. */
        CROSS_GAMMA,
        FX
    }

    /** A flat vol, rate or yield has no date. */
    public record Bucket(@Nullable LocalDate date, @Nullable Double strike, double value) {}

    public BucketedRisk {
        buckets = List.copyOf(buckets);
    }

    public double total() {
        return buckets.stream().mapToDouble(Bucket::value).sum();
    }

    /** Its key on the topic. */
    public String key() {
        return String.join("\t", book, currency, measure.name().toLowerCase(Locale.ROOT), factor);
    }
}
