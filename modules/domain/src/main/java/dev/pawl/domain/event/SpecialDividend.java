package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/** An amount paid on each share, for which the terms of derivatives are adjusted. */
public record SpecialDividend(
        Moment time,
        @Nullable String id,
        String symbol,
        double amount,
        @Default("subtract") Method method) implements CorporateAction {
    /** How terms are adjusted. */
    public enum Method {
        /** Strikes and barriers fall by the amount. */
        SUBTRACT,
        /** They fall in proportion to the last price, and the quantity rises by the inverse. */
        RATIO
    }

    public SpecialDividend {
        Check.name(symbol, "symbol");
        Check.positive(amount, "amount");
    }
}
