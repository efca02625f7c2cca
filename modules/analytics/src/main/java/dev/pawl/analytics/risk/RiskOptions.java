package dev.pawl.analytics.risk;

import dev.pawl.domain.Check;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link RiskMonitor}.
 *
 * @param interval the event time between checks for alerts
 * @param staleAfter how long a symbol may be silent while its exchange is open
 * @param base the currency that totals and losses are also given in
 * @param keptDays how many days of marks can be restated
 */
public record RiskOptions(
        Duration interval, Duration staleAfter, @Nullable String base, int keptDays) {
    public static final RiskOptions DEFAULT = new RiskOptions(Duration.ofSeconds(10), Duration.ofHours(1), null, 10);

    public RiskOptions {
        Check.that(!interval.isNegative(), "interval", "must not be negative");
        Check.that(!staleAfter.isNegative() && !staleAfter.isZero(), "staleAfter", "must be above zero");
        Check.that(keptDays >= 2, "keptDays", "must be at least 2");
        if (base != null) {
            Check.currency(base, "base");
        }
    }
}
