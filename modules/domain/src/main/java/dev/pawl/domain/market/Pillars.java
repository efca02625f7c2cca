package dev.pawl.domain.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The dated points of a curve or surface. */
final class Pillars {
    private Pillars() {}

    /** Those after {@code asOf}, by date. Ones already past say nothing of the future, so they are left out. */
    static <T> List<T> ahead(List<T> pillars, Function<T, Instant> date, Instant asOf, String field) {
        List<T> ahead = pillars.stream()
                .filter(pillar -> date.apply(pillar).isAfter(asOf))
                .sorted(Comparator.comparing(date))
                .toList();
        Check.that(!ahead.isEmpty(), field, "needs a date after the event's time");
        for (int i = 1; i < ahead.size(); i++) {
            if (date.apply(ahead.get(i)).equals(date.apply(ahead.get(i - 1)))) {
                throw new InvalidInputException(field, "lists " + date.apply(ahead.get(i)) + " twice");
            }
        }
        return ahead;
    }
}
