package dev.pawl.core.lifecycle;

import dev.pawl.domain.Check;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Portfolio;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shorthand for the claims that rules put together. */
final class Claims {
    /** What a trade is worth between a notice to lapse and the date that it lapses. */
    static final Claim WORTHLESS = new Portfolio(List.of());

    private Claims() {}

    static Claim times(double quantity, Claim claim) {
        return quantity == 1 ? claim : new Portfolio(List.of(new Portfolio.Holding(quantity, claim)));
    }

    static Claim sum(Claim... claims) {
        return new Portfolio(
                Stream.of(claims).map(claim -> new Portfolio.Holding(1, claim)).toList());
    }

    /** Pairs dates with their values, from index {@code first} on. */
    static List<Dated> dated(List<Instant> dates, List<Double> values, int first) {
        return IntStream.range(first, dates.size())
                .mapToObj(i -> new Dated(dates.get(i), values.get(i)))
                .toList();
    }

    /** One value for each date: those listed, or {@code same} throughout if none are. */
    static List<Double> perDate(List<Double> listed, double same, List<Instant> dates, String field) {
        Check.that(
                listed.isEmpty() || listed.size() == dates.size(),
                field,
                "must have one entry for each of the " + dates.size() + " dates, but has " + listed.size());
        return listed.isEmpty() ? Collections.nCopies(dates.size(), same) : listed;
    }

    static Instant last(List<Instant> dates) {
        return dates.get(dates.size() - 1);
    }

    static List<Instant> rest(List<Instant> dates, int first) {
        return first == 0 ? dates : dates.subList(first, dates.size());
    }
}
