package dev.pawl.domain.chain;

import dev.pawl.domain.event.Underlying;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One underlying's option quotes at one time. Internal.
 *
 * @param listing the underlying's currency and calendar
 * @param quotes in the order that they came; of two for one option, the later counts
 * @param dropped how many more the source held, and why they are not here
 */
public record OptionChain(
        Underlying listing, Instant time, List<OptionQuote> quotes, Map<DropReason, Integer> dropped) {
    /** The most quotes in one chain: the S&amp;P 500, which has the most, has about 30,000. */
    public static final int MOST_QUOTES = 100_000;

    /** A quote that is older than its chain's newest by more than this is left out. */
    public static final Duration STALE = Duration.ofHours(1);

    public OptionChain {
        quotes = List.copyOf(quotes);
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
    }

    public String symbol() {
        return listing.symbol();
    }
}
