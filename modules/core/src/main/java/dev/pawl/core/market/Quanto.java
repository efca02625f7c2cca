package dev.pawl.core.market;

import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.Portfolio;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What sets a quanto trade's market apart from that of its underlyings.
 *
 * @param currency the one that it pays in
 * @param volStrikes by symbol, where the vol in its drift is read; an absent symbol is read at the money
 */
public record Quanto(String currency, SortedMap<String, Double> volStrikes) {
    /** Null for a trade that is not a quanto. Of several legs, the first with a strike decides. */
    public static @Nullable Quanto of(TradeFacts trade, @Nullable Claim claim) {
        String currency = trade.quanto();
        if (currency == null) {
            return null;
        }
        SortedMap<String, Double> strikes = new TreeMap<>();
        addStrikes(claim, strikes);
        return new Quanto(currency, Collections.unmodifiableSortedMap(strikes));
    }

    private static void addStrikes(@Nullable Claim claim, Map<String, Double> strikes) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> addStrikes(holding.claim(), strikes));
        } else if (claim instanceof ContingentClaim option) {
            for (int i = 0; i < option.underlyings().size(); i++) {
                Double strike = option.volStrike(i);
                if (strike != null && strike > 0) {
                    strikes.putIfAbsent(option.underlyings().get(i), strike);
                }
            }
        }
    }
}
