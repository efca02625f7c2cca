package dev.pawl.analytics;

import dev.pawl.core.StoredMarket;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.result.Quote;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rates between currencies, from the last ticks of the FX pairs. A cross takes the fewest pairs. Immutable. Internal. */
public final class ExchangeRates {
    private record Pair(String foreign, String currency, double price) {}

    private final List<Pair> pairs = new ArrayList<>();

    public ExchangeRates(StoredMarket market) {
        market.fxPairs().forEach((symbol, foreign) -> {
            Quote quote = market.quote(symbol, market.clock());
            String currency = market.currency(symbol);
            if (quote != null && quote.spot() > 0) {
                double price = quote.spot() * unit(currency) / unit(foreign);
                pairs.add(new Pair(Currencies.parentOf(foreign), Currencies.parentOf(currency), price));
                pairs.add(new Pair(Currencies.parentOf(currency), Currencies.parentOf(foreign), 1 / price));
            }
        });
    }

    /** The price of one {@code from} in {@code to}; null if no pairs join them. */
    public @Nullable Double rate(String from, String to) {
        Map<String, Double> reached = new HashMap<>(Map.of(Currencies.parentOf(from), unit(from)));
        for (Deque<String> next = new ArrayDeque<>(reached.keySet()); !next.isEmpty(); ) {
            String currency = next.remove();
            double amount = Objects.requireNonNull(reached.get(currency));
            if (currency.equals(Currencies.parentOf(to))) {
                return amount / unit(to);
            }
            for (Pair pair : pairs) {
                if (pair.foreign.equals(currency) && reached.putIfAbsent(pair.currency, amount * pair.price) == null) {
                    next.add(pair.currency);
                }
            }
        }
        return null;
    }

    /** The reason to give where there is no rate. */
    public static String missing(String from, String to) {
        return "no exchange rate from " + from + " to " + to
                + "; send an underlying with currency and foreign, and a tick for it";
    }

    private static double unit(String currency) {
        return Currencies.isHundredth(currency) ? 0.01 : 1;
    }
}
