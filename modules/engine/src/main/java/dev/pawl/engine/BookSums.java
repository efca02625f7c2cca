package dev.pawl.engine;

import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
    private final Map<Integer, Progress> progress = new TreeMap<>();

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

    void committed(int shard, Progress reached) {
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

    /** The last journal entry that every shard's parts reflect. */
    long sequence() {
        return progress.size() < parts.size() ? 0 : slowest().sequence();
    }

    List<BookTotal> drain() {
        List<BookTotal> totals = new ArrayList<>();
        long sequence = sequence();
        for (Iterator<String> keys = unsettled.iterator(); keys.hasNext(); ) {
            String key = keys.next();
            List<BookTotal> book = parts.stream()
                    .flatMap(ofShard -> Stream.ofNullable(ofShard.get(key)))
                    .toList();
            totals.add(sum(book, slowest().clock(), sequence));
            if (book.stream().allMatch(part -> part.sequence() <= sequence)) {
                keys.remove();
            }
        }
        news = false;
        return totals;
    }

    private Progress slowest() {
        return Collections.min(progress.values(), Comparator.comparingLong(Progress::sequence));
    }

    private static BookTotal sum(List<BookTotal> book, Instant time, long sequence) {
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
        return new BookTotal(any.book(), any.currency(), time, sequence, value, paid, greeks.total(), live, pending);
    }
}
