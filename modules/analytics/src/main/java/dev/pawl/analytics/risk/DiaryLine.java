package dev.pawl.analytics.risk;

import dev.pawl.domain.result.TradeDiary;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One date of one trade. {@code amount} is what the position receives: known cash, or an instalment if it is paid. */
public record DiaryLine(
        Instant time,
        TradeDiary.Kind kind,
        String tradeId,
        String book,
        String product,
        @Nullable Double amount,
        String currency) {
    /** By time, and then in the order of the trades. */
    public static List<DiaryLine> of(Stream<TradeDiary> diaries, Function<String, String> products) {
        return diaries.flatMap(diary -> diary.items().stream()
                        .map(item -> new DiaryLine(
                                item.time(),
                                item.kind(),
                                diary.tradeId(),
                                diary.book(),
                                products.apply(diary.tradeId()),
                                item.amount(),
                                diary.currency())))
                .sorted(Comparator.comparing(DiaryLine::time))
                .toList();
    }
}
