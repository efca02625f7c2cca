package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A payoff written in the script language. The text is checked when the trade is booked.
 *
 * @param terms the values of the names that it uses
 * @param shares for each underlying, the shares that one has become through splits and special dividends; empty means one. The script sees each price times this, so its terms never need adjusting.
 */
public record Script(List<String> underlyings, String script, Map<String, ScriptTerm> terms, List<Double> shares)
        implements Product {
    public Script {
        underlyings = List.copyOf(underlyings);
        shares = List.copyOf(shares);
        BasketWeights.checkNote(underlyings, shares, "shares");
        Check.that(
                script.length() <= Limits.SCRIPT_LENGTH,
                "script",
                "must have at most " + Limits.SCRIPT_LENGTH + " characters");
        Check.that(terms.size() <= Limits.SCRIPT_NAMES, "terms", "must number at most " + Limits.SCRIPT_NAMES);
        terms = Collections.unmodifiableSortedMap(new TreeMap<>(terms));
        terms.keySet().forEach(name -> Check.name(name, "terms"));
    }

    @Override
    public Script after(ShareSplit split) {
        List<Double> before = shares.isEmpty() ? Collections.nCopies(underlyings.size(), 1.0) : shares;
        return new Script(underlyings, script, terms, BasketWeights.after(split, underlyings, before));
    }

    @Override
    public boolean isAdjustedByRatio() {
        return true;
    }
}
