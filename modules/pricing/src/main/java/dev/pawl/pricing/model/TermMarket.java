package dev.pawl.pricing.model;

import dev.pawl.pricing.claim.ContingentClaim;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A market as one claim sees it: each underlying has only a term structure of spot vols, read at the claim's strike.
 * Engines can price in it without reading or converting a surface again. Immutable. Internal.
 */
public final class TermMarket {
    private final List<TermVols> quoted;
    private final List<TermVols> spotVols = new ArrayList<>();

    /** For each underlying whose vols were converted, the first-order conversion that changes are measured from. */
    private final List<Optional<TermVols>> rough = new ArrayList<>();

    private final Market source;
    private final Market market;

    private TermMarket(Market source, List<TermVols> quoted) {
        this.source = source;
        this.quoted = List.copyOf(quoted);
        Market plain = source;
        for (TermVols vols : quoted) {
            boolean converts = source.needsSpotVols(vols.symbol(), vols.horizon());
            TermVols ofSpot = converts ? vols.exactlyOfSpot(source) : vols;
            spotVols.add(ofSpot);
            rough.add(converts ? Optional.of(vols.roughlyOfSpot(source)) : Optional.empty());
            plain = with(plain, ofSpot);
        }
        market = plain;
    }

    public static TermMarket of(ContingentClaim claim, Market market) {
        List<TermVols> quoted = new ArrayList<>();
        for (String symbol : claim.underlyings()) {
            Double strike = claim.volStrike(quoted.size());
            quoted.add(TermVols.read(
                    market, symbol, strike == null ? market.asset(symbol).spot() : strike, claim.horizon()));
        }
        return new TermMarket(market, quoted);
    }

    /** The market that it was read from. */
    public Market source() {
        return source;
    }

    public Market market() {
        return market;
    }

    public int size() {
        return quoted.size();
    }

    public TermVols quoted(int underlying) {
        return quoted.get(underlying);
    }

    public TermVols spotVols(int underlying) {
        return spotVols.get(underlying);
    }

    /** Whether that underlying's spot vols differ from its quoted ones. */
    public boolean converts(int underlying) {
        return rough.get(underlying).isPresent();
    }

    /** The same with other quotes for one underlying. */
    public TermMarket requoted(int underlying, TermVols vols) {
        List<TermVols> all = new ArrayList<>(quoted);
        all.set(underlying, vols);
        return new TermMarket(source, all);
    }

    /**
     * One underlying's spot vols after a small change in its quotes, or in the spot, rates or dividends of
     * {@code moved}.
     */
    public TermVols spotVolsAfter(int underlying, TermVols vols, Market moved) {
        if (!converts(underlying)) {
            return vols;
        }
        TermVols before = rough.get(underlying).orElseThrow().at(moved.now());
        TermVols after = vols.roughlyOfSpot(moved);
        TermVols exact = spotVols.get(underlying);
        return exact.withTotals(i -> exact.total(i) + after.total(i) - before.total(i));
    }

    /** {@link #market} after a small change in rates or dividends, which moves spot vols where the quotes stay. */
    public Market after(UnaryOperator<Market> change) {
        Market moved = change.apply(market);
        for (int i = 0; i < size(); i++) {
            moved = converts(i) ? with(moved, spotVolsAfter(i, quoted(i), moved)) : moved;
        }
        return moved;
    }

    /** {@link #market} as it would be read from one close to its source, with the same quoted dates. */
    public Market following(Market moved) {
        Market plain = moved;
        for (int i = 0; i < size(); i++) {
            TermVols old = quoted(i);
            boolean isRequoted = !moved.vols(old.symbol()).equals(source.vols(old.symbol()));
            plain = with(
                    plain,
                    spotVolsAfter(
                            i,
                            isRequoted ? TermVols.read(moved, old.symbol(), old.strike(), old.horizon()) : old,
                            moved));
        }
        return plain;
    }

    /** {@link #market} with other spot vols for one underlying. */
    public Market with(TermVols vols) {
        return with(market, vols);
    }

    private static Market with(Market market, TermVols vols) {
        return market.with(market.asset(vols.symbol()).withVols(vols.surface()));
    }
}
