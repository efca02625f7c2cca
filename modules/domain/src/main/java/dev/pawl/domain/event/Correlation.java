package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.time.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The correlation of two underlyings' log returns. */
public record Correlation(Moment time, @Nullable String id, List<String> symbols, double value) implements MarketEvent {
    public Correlation {
        symbols = List.copyOf(symbols);
        Check.that(
                symbols.size() == 2 && !symbols.get(0).equals(symbols.get(1)),
                "symbols",
                "must be two different symbols");
        symbols.forEach(symbol -> Check.name(symbol, "symbols"));
        Check.that(Math.abs(value) <= 1, "value", "must lie between -1 and 1, but is " + value);
    }

    public SymbolPair pair() {
        return SymbolPair.of(symbols.get(0), symbols.get(1));
    }
}
