package dev.pawl.domain.market;

import dev.pawl.domain.Check;

/** Two symbols in alphabetical order: the key of a correlation. */
public record SymbolPair(String first, String second) {
    public SymbolPair {
        Check.that(first.compareTo(second) < 0, "symbols", "must differ and be in alphabetical order");
    }

    public static SymbolPair of(String one, String other) {
        return one.compareTo(other) < 0 ? new SymbolPair(one, other) : new SymbolPair(other, one);
    }

    /** As in results: {@code ACME/BOLT}. */
    @Override
    public String toString() {
        return first + "/" + second;
    }
}
