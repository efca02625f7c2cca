package dev.pawl.domain.state;

import dev.pawl.domain.product.Product;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one trade.
 *
 * @param sequence the journal entry that booked it
 * @param touched the shard's clock at the last trade event for it
 * @param splits by symbol, how many of its splits {@code product} and {@code quantity} reflect; absent means none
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
        Memory memory)
        implements Fact {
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

    /** What happened to the trade that the market's own history cannot tell again. */
    public record Memory(
            List<Notice> notices,
            List<Sighting> sightings,
            List<Mark> marks,
            List<Threshold> thresholds,
            List<Instant> waived) {
        public static final Memory EMPTY = new Memory(List.of(), List.of(), List.of(), List.of(), List.of());

        public Memory {
            notices = List.copyOf(notices);
            sightings = List.copyOf(sightings);
            marks = List.copyOf(marks);
            thresholds = List.copyOf(thresholds);
            waived = List.copyOf(waived);
        }
    }

    /**
     * A holder's decision.
     *
     * @param spot the level agreed, if one was
     */
    public record Notice(
            Decision decision,
            Instant time,
            long sequence,
            @Nullable Double spot) {}

    /** What a holder can decide. */
    public enum Decision {
        EXERCISE,
        LAPSE,
        SHOUT,
        CHOOSE_CALL,
        CHOOSE_PUT
    }

    /**
     * The ticks that one continuous watch has kept.
     *
     * @param watch names the leg and what it watches for
     * @param from ticks before this do not count
     * @param prints for a barrier, the first tick of each excursion beyond it; for an extreme, the latest records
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
     * The spot at which a decision's two choices were worth the same, in the market of its date and the shares of the
     * trade's terms. It is 0 or infinite when one choice is always the better.
     */
    public record Threshold(String leg, Instant at, double spot) {}
}
