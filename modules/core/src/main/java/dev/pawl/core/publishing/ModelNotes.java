package dev.pawl.core.publishing;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.StateValue;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a valuation says of the model behind its price: the name, and what that model did to the quoted vols. */
record ModelNotes(@Nullable String name, Map<String, StateValue> state) {
    static final ModelNotes NONE = new ModelNotes(null, Map.of());

    static ModelNotes of(Claim claim, List<String> symbols, Market market) {
        Set<String> names = new LinkedHashSet<>();
        for (String symbol : symbols) {
            Asset asset = market.assets().get(symbol);
            if (asset != null) {
                names.add(asset.dynamics().name());
            }
        }
        Map<String, StateValue> state = new HashMap<>();
        addTo(state, claim, market);
        return new ModelNotes(names.size() == 1 ? names.iterator().next() : String.join("+", names), state);
    }

    /** Black-Scholes reads one term structure, which is all that a European needs and less than the rest do. */
    private static void addTo(Map<String, StateValue> state, Claim claim, Market market) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> addTo(state, holding.claim(), market));
        } else if (claim instanceof ContingentClaim option && option.readsVols() && !(claim instanceof European)) {
            List<String> symbols = option.underlyings();
            for (int i = 0; i < symbols.size(); i++) {
                Asset asset = market.asset(symbols.get(i));
                if (!asset.dynamics().isLognormal()) {
                    continue;
                }
                VolSurface vols = market.vols(asset.symbol());
                double repair =
                        vols.repair(Objects.requireNonNullElse(option.volStrike(i), asset.spot()), option.horizon());
                if (repair > (state.get("volRepair") instanceof StateValue.Decimal most ? most.value() : 0)) {
                    state.put("volRepair", new StateValue.Decimal(repair));
                }
                if (vols.hasSmile() && !option.readsSmile()) {
                    state.put("skewIgnored", new StateValue.Flag(true));
                }
            }
        }
    }

    /** A trade's state with these notes added. */
    Map<String, StateValue> addedTo(Map<String, StateValue> tradeState) {
        if (state.isEmpty()) {
            return tradeState;
        }
        Map<String, StateValue> all = new HashMap<>(tradeState);
        all.putAll(state);
        return all;
    }
}
