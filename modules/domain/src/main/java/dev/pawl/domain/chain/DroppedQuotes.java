package dev.pawl.domain.chain;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts the quotes that a calibration leaves out, by reason. Not thread-safe. Internal. */
public final class DroppedQuotes {
    private final Map<DropReason, Integer> counts = new EnumMap<>(DropReason.class);

    public DroppedQuotes(Map<DropReason, Integer> earlier) {
        counts.putAll(earlier);
    }

    public void add(DropReason reason, int count) {
        if (count > 0) {
            counts.merge(reason, count, Integer::sum);
        }
    }

    /** A copy, in the order of the reasons. */
    public Map<DropReason, Integer> counts() {
        return Collections.unmodifiableMap(new EnumMap<>(counts));
    }

    /** As in "450 expired; 12 with no bid". */
    @Override
    public String toString() {
        return counts.entrySet().stream()
                .map(each -> each.getValue() + " " + each.getKey().description())
                .collect(Collectors.joining("; "));
    }
}
