package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/** Each share becomes {@code ratio} shares. Prices that come after it are prices of the new shares. */
public record Split(Moment time, @Nullable String id, String symbol, double ratio) implements CorporateAction {
    public Split {
        Check.name(symbol, "symbol");
        Check.that(
                ratio >= 1e-6 && ratio <= 1e6, "ratio", "must lie between a millionth and a million, but is " + ratio);
    }
}
