package dev.pawl.analytics.risk;

import dev.pawl.domain.Check;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link RiskMonitor}.
 *
 * @param interval the event time between checks for alerts; absent, it grows with the number of trades
 * @param staleAfter how long a symbol may be silent while its exchange is open
 * @param base the currency that totals and losses are also given in
 * @param keptDays how many days of marks can be restated
 */
public record RiskOptions(
        @Nullable Duration interval,
        Duration staleAfter,
        @Nullable String base,
        int keptDays) {
    public static final RiskOptions DEFAULT = new RiskOptions(null, Duration.ofHours(1), null, 5);

    /** Below this many trades and symbols, a check costs so little that every entry has one. */
    private static final int SMALL = 100;

    private static final Duration PER_TRADE = Duration.ofNanos(200_000);

    public RiskOptions {
        Check.that(interval == null || !interval.isNegative(), "interval", "must not be negative");
        Check.that(!staleAfter.isNegative() && !staleAfter.isZero(), "staleAfter", "must be above zero");
        Check.that(keptDays >= 2, "keptDays", "must be at least 2");
        if (base != null) {
            Check.currency(base, "base");
        }
    }

    /** The time between checks for a shard of so many trades and symbols: by default, 10 s for 50,000. */
    Duration intervalFor(int size) {
        return interval != null ? interval : size < SMALL ? Duration.ZERO : PER_TRADE.multipliedBy(size);
    }
}
