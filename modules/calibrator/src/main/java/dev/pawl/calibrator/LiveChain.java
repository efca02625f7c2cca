package dev.pawl.calibrator;

import dev.pawl.bus.Deadline;
import dev.pawl.domain.Check;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One symbol's latest quote for each option, where they lie in the quotes topic, and when they are next due a fit. */
final class LiveChain {
    /** Quotes that pause for this long are taken to be a whole snapshot. */
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** A quote, its time, and its place in the topic. */
    record Held(OptionQuote quote, Instant time, Origin.Offset origin) {}

    private record Contract(Moment expiry, OfficialPrice settlement, double strike, Right right) {}

    private final Duration interval;
    private final Map<Contract, Held> quotes = new LinkedHashMap<>();

    /** By partition, the first offset that no fit has seen. */
    private final Map<Integer, Long> unfitted = new HashMap<>();

    private Held last;
    private Deadline paused = Deadline.after(Duration.ZERO);
    private Deadline overdue = paused;
    private Deadline allowed = paused;
    private Deadline idle = paused;

    LiveChain(Held first, Duration interval) {
        this.interval = interval;
        last = first;
    }

    /** Keeps a quote unless its option has a later one. One that is read again after a restart may not be {@code isNew}. */
    void add(Held held, boolean isNew) {
        OptionQuote quote = held.quote;
        Contract contract = new Contract(quote.expiry(), quote.settlement(), quote.strike(), quote.right());
        Held old = quotes.get(contract);
        if (old != null && old.time.isAfter(held.time)) {
            return;
        }
        Check.that(
                old != null || quotes.size() < OptionChain.MOST_QUOTES,
                "symbol",
                "has quotes for " + OptionChain.MOST_QUOTES + " options already, which is the limit");
        // Put last, so that the chain ends with the latest spot.
        quotes.remove(contract);
        quotes.put(contract, held);
        last = held;
        idle = Deadline.after(OptionChain.STALE);
        if (isNew) {
            overdue = unfitted.isEmpty() ? Deadline.after(interval) : overdue;
            paused = Deadline.after(PAUSE);
            unfitted.putIfAbsent(held.origin.partition(), held.origin.offset());
        }
    }

    int size() {
        return quotes.size();
    }

    /** The quote that came last. */
    Held last() {
        return last;
    }

    boolean isDue() {
        return !unfitted.isEmpty() && allowed.hasPassed() && (paused.hasPassed() || overdue.hasPassed());
    }

    /** Whether it has had no quote for so long that it may be forgotten. */
    boolean isIdle() {
        return unfitted.isEmpty() && idle.hasPassed();
    }

    /** The quotes, at the time of the newest. A symbol that is not {@code described} has the default currency and calendar. */
    OptionChain snapshot(Optional<Underlying> described) {
        TradingCalendar usual = TradingCalendar.DEFAULT;
        Underlying listing = described.orElseGet(() -> new Underlying(
                last.quote.time(),
                null,
                last.quote.symbol(),
                Underlying.DEFAULT_CURRENCY,
                usual.zone(),
                usual.close(),
                List.of(),
                false));
        TradingCalendar calendar = listing.calendar();
        List<OptionQuote> all = quotes.values().stream().map(Held::quote).toList();
        return new OptionChain(
                listing,
                all.stream()
                        .map(quote -> quote.time().on(calendar))
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                all,
                Map.of());
    }

    /** Notes that a fit has been tried, and forgets the quotes that were too old for it. */
    void fitted() {
        Instant fresh = quotes.values().stream()
                .map(Held::time)
                .max(Comparator.naturalOrder())
                .orElseThrow()
                .minus(OptionChain.STALE);
        quotes.values().removeIf(held -> held.time.isBefore(fresh));
        unfitted.clear();
        allowed = Deadline.after(interval);
    }

    long firstUnfitted(int partition) {
        return unfitted.getOrDefault(partition, Long.MAX_VALUE);
    }

    long firstHeld(int partition) {
        return quotes.values().stream()
                .map(Held::origin)
                .filter(origin -> origin.partition() == partition)
                .mapToLong(Origin.Offset::offset)
                .min()
                .orElse(Long.MAX_VALUE);
    }
}
