package dev.pawl.dashboard;

import dev.pawl.core.StoredMarket;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Fact;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Each symbol's implied vols as they were last quoted, for the page that draws them. */
final class VolSurfaces {
    private VolSurfaces() {}

    /**
     * The symbols that have vols, and one of them in full.
     *
     * @param surface absent if no symbol has any
     */
    public record Answer(List<String> symbols, @Nullable Surface surface) {}

    /**
     * One symbol's vols.
     *
     * @param spot absent if it has not ticked
     * @param smiles those that have not expired, or else the last; one with a single strike is flat
     */
    public record Surface(
            String symbol,
            ModelName model,
            Instant asOf,
            Quoted quoted,
            @Nullable Double spot,
            List<VolSurface.Smile> smiles) {}

    /** With no {@code symbol}, the first is shown. */
    static Answer of(StateMirror state, @Nullable String symbol) {
        List<Fact> facts = state.market();
        NavigableMap<String, Fact.Listing> listings = new TreeMap<>();
        for (Fact fact : facts) {
            if (fact instanceof Fact.Listing listing && listing.vols() != null) {
                listings.put(listing.symbol(), listing);
            }
        }
        if (symbol != null && !listings.containsKey(symbol)) {
            throw new RequestRefusedException(404, "there are no vols for " + symbol);
        }
        Fact.Listing shown = listings.isEmpty() ? null : listings.get(symbol == null ? listings.firstKey() : symbol);
        return new Answer(
                List.copyOf(listings.keySet()), shown == null ? null : surface(shown, new StoredMarket(facts)));
    }

    private static Surface surface(Fact.Listing listing, StoredMarket market) {
        VolSurface vols = Objects.requireNonNull(listing.vols());
        Quote quote = market.quote(listing.symbol(), market.clock());
        ModelChoice model = listing.model();
        List<VolSurface.Smile> ahead = vols.smiles().stream()
                .filter(smile -> smile.date().isAfter(market.clock()))
                .toList();
        return new Surface(
                listing.symbol(),
                model == null ? ModelName.BLACK_SCHOLES : model.name(),
                vols.asOf(),
                vols.quoted(),
                quote == null ? null : quote.spot(),
                ahead.isEmpty() ? List.of(vols.smiles().get(vols.smiles().size() - 1)) : ahead);
    }
}
