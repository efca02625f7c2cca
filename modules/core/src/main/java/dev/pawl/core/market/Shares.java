package dev.pawl.core.market;

import dev.pawl.domain.Decimals;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import java.time.Instant;
import java.util.List;

/**
 * Restates prices across a symbol's splits. A <i>basis</i> is a number of splits: basis 0 is the original share, and
 * {@link #current()} is today's. Prints are stored as they arrived and restated when read, so nothing drifts.
 */
public record Shares(List<Fact.SplitDone> splits) {
    public int current() {
        return splits.size();
    }

    /** The basis of terms agreed at {@code time}. */
    public int basisAt(Instant time) {
        return (int)
                splits.stream().filter(split -> !split.time().isAfter(time)).count();
    }

    public double price(Print print) {
        return price(print, current());
    }

    public double price(Print print, int basis) {
        int own = 0;
        while (own < splits.size()
                && print.isAfter(
                        new Print(splits.get(own).time(), splits.get(own).sequence(), 0))) {
            own++;
        }
        return restate(print.price(), own, basis);
    }

    public double restate(double price, int from, int to) {
        double restated = price;
        for (int i = from; i < to; i++) {
            restated = Decimals.over(restated, splits.get(i).ratio());
        }
        for (int i = from; i > to; i--) {
            restated = Decimals.times(restated, splits.get(i - 1).ratio());
        }
        return restated;
    }
}
