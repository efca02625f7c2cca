package dev.pawl.core;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.product.Strategy;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies of a trade's facts with something changed. */
final class Edits {
    private Edits() {}

    static TradeFacts remembering(TradeFacts trade, TradeFacts.Memory memory) {
        return memory.equals(trade.memory())
                ? trade
                : terms(trade, trade.product(), trade.quantity(), trade.splits(), memory);
    }

    static TradeFacts noticing(TradeFacts trade, TradeFacts.Notice notice) {
        TradeFacts.Memory old = trade.memory();
        return remembering(
                trade,
                new TradeFacts.Memory(
                        Check.list(plus(old.notices(), notice), "tradeId"),
                        old.sightings(),
                        old.marks(),
                        old.thresholds(),
                        old.waived()));
    }

    static TradeFacts waiving(TradeFacts trade, Collection<Instant> ticks) {
        TradeFacts.Memory old = trade.memory();
        return remembering(
                trade,
                new TradeFacts.Memory(
                        old.notices(),
                        old.sightings(),
                        old.marks(),
                        old.thresholds(),
                        Stream.concat(old.waived().stream(), ticks.stream())
                                .distinct()
                                .toList()));
    }

    /** With new terms. Break-even spots belong to the old ones. */
    static TradeFacts restated(TradeFacts trade, Product product, Map<String, Integer> splits) {
        return product.equals(trade.product())
                ? trade
                : terms(trade, product, trade.quantity(), splits, withThresholds(trade.memory(), List.of()));
    }

    /** With terms, quantity and break-even spots in the shares after one more split. */
    static TradeFacts split(TradeFacts trade, ShareSplit split) {
        List<TradeFacts.Threshold> thresholds = trade.memory().thresholds().stream()
                .map(each -> isOn(trade.product(), each.leg(), split.symbol())
                        ? new TradeFacts.Threshold(each.leg(), each.at(), each.spot() / split.ratio())
                        : each)
                .toList();
        return terms(
                trade,
                trade.product().after(split),
                trade.quantity() * trade.product().unitsAfter(split),
                counted(trade, split.symbol()),
                withThresholds(trade.memory(), thresholds));
    }

    /** With one more split counted and the terms as they are, since they were agreed after it. */
    static TradeFacts alreadySplit(TradeFacts trade, String symbol) {
        return terms(trade, trade.product(), trade.quantity(), counted(trade, symbol), trade.memory());
    }

    static TradeFacts held(
            TradeFacts trade,
            Instant touched,
            String book,
            double quantity,
            @Nullable String engine,
            @Nullable Instant cancelledAt) {
        return new TradeFacts(
                trade.tradeId(),
                trade.sequence(),
                trade.bookedAt(),
                touched,
                book,
                quantity,
                engine,
                trade.product(),
                trade.splits(),
                cancelledAt,
                trade.memory());
    }

    static TradeFacts touched(TradeFacts trade, Instant clock) {
        return held(trade, clock, trade.book(), trade.quantity(), trade.engine(), trade.cancelledAt());
    }

    private static TradeFacts terms(
            TradeFacts trade, Product product, double quantity, Map<String, Integer> splits, TradeFacts.Memory memory) {
        return new TradeFacts(
                trade.tradeId(),
                trade.sequence(),
                trade.bookedAt(),
                trade.touched(),
                trade.book(),
                quantity,
                trade.engine(),
                product,
                splits,
                trade.cancelledAt(),
                memory);
    }

    private static TradeFacts.Memory withThresholds(TradeFacts.Memory old, List<TradeFacts.Threshold> thresholds) {
        return new TradeFacts.Memory(old.notices(), old.sightings(), old.marks(), thresholds, old.waived());
    }

    private static Map<String, Integer> counted(TradeFacts trade, String symbol) {
        Map<String, Integer> splits = new HashMap<>(trade.splits());
        splits.merge(symbol, 1, Integer::sum);
        return splits;
    }

    /** Whether the leg at a path such as {@code 2.1} is on {@code symbol}. */
    private static boolean isOn(Product product, String leg, String symbol) {
        if (product instanceof Strategy strategy) {
            String[] path = leg.split("\\.", 2);
            return isOn(
                    strategy.legs().get(Integer.parseInt(path[0]) - 1).product(),
                    path.length == 2 ? path[1] : "",
                    symbol);
        }
        return product.underlyings().contains(symbol);
    }

    private static <T> List<T> plus(List<T> list, T more) {
        return Stream.concat(list.stream(), Stream.of(more)).toList();
    }
}
