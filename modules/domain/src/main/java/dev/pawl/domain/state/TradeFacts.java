package dev.pawl.domain.state;

import dev.pawl.domain.Check;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.Product;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The stored state of one trade: its terms, and what has happened to it.
 *
 * @param sequence the journal entry that booked it
 * @param touched the shard's clock at the last trade event for it
 * @param splits by symbol, how many splits and special dividends {@code product} and {@code quantity} reflect; absent
 *     means none
 * @param agreed absent until the trade is amended or adjusted
 * @param premium paid for each unit of the quantity as it was given, before any split
 * @param quanto the currency that it pays in; absent, its underlyings'
 */
public record TradeFacts(
        String tradeId,
        long sequence,
        Instant bookedAt,
        Instant touched,
        String book,
        double quantity,
        @Nullable String engine,
        Product product,
        Map<String, Integer> splits,
        @Nullable Instant cancelledAt,
        Memory memory,
        @Nullable Agreed agreed,
        @Nullable ModelName model,
        @Nullable Double premium,
        @Nullable String quanto)
        implements Fact {
    /** How many refused notices a trade keeps. */
    private static final int MAX_DECLINED = 4;

    public TradeFacts {
        splits = Map.copyOf(splits);
    }

    public static String keyOf(String tradeId) {
        return "trade/" + tradeId;
    }

    @Override
    public String key() {
        return keyOf(tradeId);
    }

    /** How many of a symbol's splits and special dividends its terms reflect. */
    public int basis(String symbol) {
        return splits.getOrDefault(symbol, 0);
    }

    public TradeFacts withMemory(Memory next) {
        return next.equals(memory) ? this : withTerms(product, quantity, splits, next, agreed);
    }

    public TradeFacts withNotice(Notice notice) {
        return withMemory(memory.withNotices(
                Check.list(plus(memory.notices, notice), "tradeId"),
                memory.declined.stream().filter(each -> !each.equals(notice)).toList()));
    }

    public TradeFacts withDeclined(Notice notice) {
        List<Notice> all = plus(memory.declined, notice);
        return withMemory(memory.withNotices(
                memory.notices, all.subList(Math.max(all.size() - MAX_DECLINED, 0), all.size())));
    }

    /** With the ticks at these times no longer counting for barriers. */
    public TradeFacts withWaived(Collection<Instant> ticks) {
        return withMemory(memory.withWaived(
                Stream.concat(memory.waived.stream(), ticks.stream()).distinct().toList()));
    }

    public TradeFacts withTouched(Instant clock) {
        return new TradeFacts(
                tradeId,
                sequence,
                bookedAt,
                clock,
                book,
                quantity,
                engine,
                product,
                splits,
                cancelledAt,
                memory,
                agreed,
                model,
                premium,
                quanto);
    }

    public TradeFacts withBookAndEngine(String newBook, @Nullable String newEngine) {
        return new TradeFacts(
                tradeId,
                sequence,
                bookedAt,
                touched,
                newBook,
                quantity,
                newEngine,
                product,
                splits,
                cancelledAt,
                memory,
                agreed,
                model,
                premium,
                quanto);
    }

    public TradeFacts withModelAndPremium(@Nullable ModelName newModel, @Nullable Double newPremium) {
        return new TradeFacts(
                tradeId,
                sequence,
                bookedAt,
                touched,
                book,
                quantity,
                engine,
                product,
                splits,
                cancelledAt,
                memory,
                agreed,
                newModel,
                newPremium,
                quanto);
    }

    public TradeFacts withQuanto(@Nullable String currency) {
        return new TradeFacts(
                tradeId,
                sequence,
                bookedAt,
                touched,
                book,
                quantity,
                engine,
                product,
                splits,
                cancelledAt,
                memory,
                agreed,
                model,
                premium,
                currency);
    }

    /** How many units each one that was given has become, through splits and special dividends. */
    public double unitsPerGiven() {
        return agreed == null || agreed.quantity == 0 ? 1 : quantity / agreed.quantity;
    }

    /** For the whole position; absent if it has no premium. */
    public @Nullable Double premiumPaid() {
        return premium == null ? null : premium * quantity / unitsPerGiven();
    }

    public TradeFacts cancelled(Instant time) {
        return new TradeFacts(
                tradeId, sequence, bookedAt, touched, book, quantity, engine, product, splits, time, memory, agreed,
                model, premium, quanto);
    }

    public TradeFacts withTerms(
            Product terms, double units, Map<String, Integer> bases, Memory next, @Nullable Agreed given) {
        return new TradeFacts(
                tradeId,
                sequence,
                bookedAt,
                touched,
                book,
                units,
                engine,
                terms,
                bases,
                cancelledAt,
                next,
                given,
                model,
                premium,
                quanto);
    }

    private static List<Notice> plus(List<Notice> notices, Notice more) {
        return Stream.concat(notices.stream(), Stream.of(more)).toList();
    }

    /** The terms and the quantity as they were given, each in the shares of its own time. */
    public record Agreed(Product product, Stamp productAt, double quantity, Stamp quantityAt) {}

    /** An event's time, and its place in the journal. */
    public record Stamp(Instant time, long sequence) {}

    /**
     * What happened to the trade that cannot be worked out again from the market's history.
     *
     * @param declined the latest notices that were refused, which a split reported late may show to have been valid
     */
    public record Memory(
            List<Notice> notices,
            List<Sighting> sightings,
            List<Mark> marks,
            List<Threshold> thresholds,
            List<Instant> waived,
            List<Notice> declined) {
        public static final Memory EMPTY = new Memory(List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

        public Memory {
            notices = List.copyOf(notices);
            sightings = List.copyOf(sightings);
            marks = List.copyOf(marks);
            thresholds = List.copyOf(thresholds);
            waived = List.copyOf(waived);
            declined = List.copyOf(declined);
        }

        public Memory withNotices(List<Notice> given, List<Notice> refused) {
            return new Memory(given, sightings, marks, thresholds, waived, refused);
        }

        public Memory withTicks(List<Sighting> seen, List<Mark> lastTicks) {
            return new Memory(notices, seen, lastTicks, thresholds, waived, declined);
        }

        public Memory withThresholds(List<Threshold> spots) {
            return new Memory(notices, sightings, marks, spots, waived, declined);
        }

        public Memory withWaived(List<Instant> ticks) {
            return new Memory(notices, sightings, marks, thresholds, ticks, declined);
        }
    }

    /**
     * A holder's decision.
     *
     * @param spot the level agreed, if one was
     * @param quantity in an exercise of part of the position, its size in the units of that time
     */
    public record Notice(
            Decision decision,
            Instant time,
            long sequence,
            @Nullable Double spot,
            @Nullable Double quantity) {}

    /** What a holder can decide. */
    public enum Decision {
        EXERCISE,
        LAPSE,
        SHOUT,
        CHOOSE_CALL,
        CHOOSE_PUT,
        /** The issuer's, to redeem a note. */
        CALL
    }

    /**
     * The ticks that are kept for one continuously monitored barrier or extreme.
     *
     * @param watch the monitor's name: its leg, kind, direction and symbol
     * @param from ticks before this do not count
     * @param prints for a barrier, the first tick of each excursion beyond it; for an extreme, the latest ticks that
     *     set a new one
     * @param beyond whether the last excursion is still going on
     */
    public record Sighting(String watch, Instant from, List<Print> prints, boolean beyond) {
        public Sighting {
            prints = List.copyOf(prints);
        }
    }

    /** The last tick at or before a time that is not a close; absent if there had been none. */
    public record Mark(String symbol, Instant at, @Nullable Print print) {}

    /**
     * A break-even spot: the one at which a decision's two choices were worth the same, in the market of its date and
     * the shares of the trade's terms. It is 0 or infinite when one choice is always the better.
     */
    public record Threshold(String leg, Instant at, double spot) {}
}
