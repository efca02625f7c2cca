package dev.pawl.engine;

import dev.pawl.core.Mark;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Each shard's latest part of each book. Sums are made afresh in shard order, so they neither drift nor vary. */
final class BookSums {
    private final List<Map<String, BookTotal>> offered = new ArrayList<>();
    private final List<Map<String, BookTotal>> parts = new ArrayList<>();
    private final Map<Integer, Mark> progress = new TreeMap<>();

    /** The books to publish, until one has gone out that every shard had caught up with. */
    private final Set<String> unsettled = new TreeSet<>();

    private boolean news;

    BookSums(int shards) {
        for (int shard = 0; shard < shards; shard++) {
            offered.add(new HashMap<>());
            parts.add(new HashMap<>());
        }
    }

    /** Holds a part until the rest of its commit has come, so that a trade moving books is never in both. */
    void offer(int shard, BookTotal part) {
        offered.get(shard).put(Summing.keyOf(part), part);
    }

    void committed(int shard, Mark reached) {
        Map<String, BookTotal> commit = offered.get(shard);
        news |= !commit.isEmpty();
        unsettled.addAll(commit.keySet());
        parts.get(shard).putAll(commit);
        offered.set(shard, new HashMap<>());
        progress.put(shard, reached);
    }

    boolean hasNews() {
        return news;
    }

    /** The furthest journal entry that every shard's part of some book reflects. */
    long sequence() {
        return unsettled.stream()
                .mapToLong(key -> reflectedBy(key).sequence())
                .max()
                .orElse(0);
    }

    List<BookTotal> drain() {
        List<BookTotal> totals = new ArrayList<>();
        for (Iterator<String> keys = unsettled.iterator(); keys.hasNext(); ) {
            String key = keys.next();
            List<BookTotal> book = parts.stream()
                    .flatMap(ofShard -> Stream.ofNullable(ofShard.get(key)))
                    .toList();
            Mark reflected = reflectedBy(key);
            totals.add(sum(book, reflected));
            if (book.stream().allMatch(part -> part.sequence() <= reflected.sequence())) {
                keys.remove();
            }
        }
        news = false;
        return totals;
    }

    /** While some of a shard's trades lag, its part of a book without them is ahead of its progress. */
    private Mark reflectedBy(String key) {
        Mark slowest = new Mark(Long.MAX_VALUE, Instant.EPOCH);
        for (Map.Entry<Integer, Mark> shard : progress.entrySet()) {
            BookTotal part = parts.get(shard.getKey()).get(key);
            Mark reached = shard.getValue();
            slowest =
                    slowest.orEarlier(part == null ? reached : reached.orLater(new Mark(part.sequence(), part.time())));
        }
        return progress.size() < parts.size() ? new Mark(0, slowest.clock()) : slowest;
    }

    private static BookTotal sum(List<BookTotal> book, Mark reflected) {
        double value = 0;
        double paid = 0;
        int live = 0;
        int pending = 0;
        Greeks.Sum greeks = new Greeks.Sum();
        for (BookTotal part : book) {
            value += part.value();
            paid += part.paid();
            live += part.live();
            pending += part.pending();
            greeks.add(1, part.greeks());
        }
        BookTotal any = book.get(0);
        return new BookTotal(
                any.book(),
                any.currency(),
                reflected.clock(),
                reflected.sequence(),
                value,
                paid,
                greeks.total(),
                live,
                pending);
    }
}
