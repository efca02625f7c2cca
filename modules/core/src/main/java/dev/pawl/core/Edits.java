package dev.pawl.core;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Copies of a trade's facts with something changed. */
final class Edits {
    private Edits() {}

    /** How many refused notices a trade keeps. */
    private static final int DECLINED = 4;

    static TradeFacts remembering(TradeFacts trade, TradeFacts.Memory memory) {
        return memory.equals(trade.memory())
                ? trade
                : terms(trade, trade.product(), trade.quantity(), trade.splits(), memory, trade.agreed());
    }

    static TradeFacts noticing(TradeFacts trade, TradeFacts.Notice notice) {
        TradeFacts.Memory old = trade.memory();
        return remembering(
                trade,
                old.withNotices(
                        Check.list(plus(old.notices(), notice), "tradeId"),
                        old.declined().stream()
                                .filter(each -> !each.equals(notice))
                                .toList()));
    }

    static TradeFacts declining(TradeFacts trade, TradeFacts.Notice notice) {
        TradeFacts.Memory old = trade.memory();
        List<TradeFacts.Notice> all = plus(old.declined(), notice);
        return remembering(
                trade, old.withNotices(old.notices(), all.subList(Math.max(all.size() - DECLINED, 0), all.size())));
    }

    static TradeFacts waiving(TradeFacts trade, Collection<Instant> ticks) {
        TradeFacts.Memory old = trade.memory();
        return remembering(
                trade,
                old.withWaived(Stream.concat(old.waived().stream(), ticks.stream())
                        .distinct()
                        .toList()));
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
                trade.memory(),
                trade.agreed());
    }

    static TradeFacts touched(TradeFacts trade, Instant clock) {
        return held(trade, clock, trade.book(), trade.quantity(), trade.engine(), trade.cancelledAt());
    }

    static TradeFacts terms(
            TradeFacts trade,
            Product product,
            double quantity,
            Map<String, Integer> splits,
            TradeFacts.Memory memory,
            TradeFacts.@Nullable Agreed agreed) {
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
                memory,
                agreed);
    }

    private static <T> List<T> plus(List<T> list, T more) {
        return Stream.concat(list.stream(), Stream.of(more)).toList();
    }
}
