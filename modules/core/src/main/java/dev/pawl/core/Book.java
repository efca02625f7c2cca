package dev.pawl.core;

import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.live.Exposure;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.TreeMap;

/** One book's trades in one currency. */
final class Book {
    /** A book's name and currency. */
    record Key(String name, String currency) implements Comparable<Key> {
        private static final Comparator<Key> ORDER =
                Comparator.comparing(Key::name).thenComparing(Key::currency);

        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    final Key key;

    /** Sorted, so that sums do not depend on the order in which desks opened. */
    final NavigableMap<String, Desk> desks = new TreeMap<>();

    double retired;

    /** Exact, so that it does not depend on the order in which trades came and went. */
    private BigDecimal exactPaid = BigDecimal.ZERO;

    private double paid;
    private int stalled;
    private int trades;

    Book(Key key) {
        this.key = key;
    }

    /** Counts a trade in, with {@code sign} 1, or out again, with -1. */
    void count(int sign, double cash, boolean isStalled) {
        if (cash != 0) {
            exactPaid = exactPaid.add(new BigDecimal(sign * cash));
            paid = exactPaid.doubleValue();
        }
        stalled += isStalled ? sign : 0;
        trades += sign;
    }

    boolean isEmpty() {
        return trades == 0 && retired == 0;
    }

    int pending() {
        return stalled
                + desks.values().stream()
                        .mapToInt(desk -> desk.exposure().unpriced())
                        .sum();
    }

    int live() {
        return desks.values().stream().mapToInt(Desk::live).sum();
    }

    BookTotal total(Mark reflected) {
        double value = 0;
        int live = 0;
        int unpriced = 0;
        Greeks.Sum sum = desks.size() == 1 ? null : new Greeks.Sum();
        Greeks greeks = Greeks.NONE;
        for (Desk desk : desks.values()) {
            Exposure exposure = desk.exposure();
            value += exposure.value();
            live += desk.live();
            unpriced += exposure.unpriced();
            greeks = exposure.greeks();
            if (sum != null) {
                sum.add(1, greeks);
            }
        }
        return new BookTotal(
                key.name,
                key.currency,
                reflected.clock(),
                reflected.sequence(),
                value,
                paid + retired,
                sum == null ? greeks : sum.total(),
                live,
                stalled + unpriced);
    }
}
