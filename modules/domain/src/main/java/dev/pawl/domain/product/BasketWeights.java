package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Checks the share counts of a basket or rainbow, and adjusts them for splits. */
final class BasketWeights {
    private BasketWeights() {}

    static void check(List<String> underlyings, List<Double> weights, int fewest) {
        Check.that(
                underlyings.size() >= fewest && underlyings.size() <= Limits.UNDERLYINGS,
                "underlyings",
                "must number " + fewest + " to " + Limits.UNDERLYINGS);
        underlyings.forEach(symbol -> Check.name(symbol, "underlyings"));
        Check.that(Set.copyOf(underlyings).size() == underlyings.size(), "underlyings", "must all differ");
        Check.that(weights.size() == underlyings.size(), "weights", "must have one entry for each underlying");
        weights.forEach(weight -> Check.finite(weight, "weights"));
    }

    /** For a note or a script, whose list of one number an underlying is optional. */
    static void checkNote(List<String> underlyings, List<Double> numbers, String field) {
        Check.that(
                !underlyings.isEmpty() && underlyings.size() <= Limits.NOTE_UNDERLYINGS,
                "underlyings",
                "must number 1 to " + Limits.NOTE_UNDERLYINGS);
        check(underlyings, Collections.nCopies(underlyings.size(), 1.0), 1);
        Check.that(
                numbers.isEmpty() || numbers.size() == underlyings.size(),
                field,
                "must have one entry for each underlying");
        numbers.forEach(number -> Check.positive(number, field));
    }

    static List<Double> after(ShareSplit split, List<String> underlyings, List<Double> weights) {
        return IntStream.range(0, weights.size())
                .mapToObj(i -> weights.get(i) * (underlyings.get(i).equals(split.symbol()) ? split.ratio() : 1))
                .toList();
    }
}
