package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.FieldName;
import dev.pawl.domain.LimitMeasure;
import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Sets or removes a limit on one book's risk.
 *
 * @param symbol absent, a limit on a Greek holds for each underlying, and one on loss for the whole book
 * @param max on the measure's size, in the units of a book total; absent removes the limit
 */
@FieldName("limit")
public record RiskLimit(
        Moment time,
        @Nullable String id,
        String book,
        LimitMeasure measure,
        @Nullable String symbol,
        @Nullable Double max)
        implements MarketEvent {
    public RiskLimit {
        Check.name(book, "book");
        Check.nameIfGiven(symbol, "symbol");
        Check.notNegativeIfGiven(max, "max");
    }
}
