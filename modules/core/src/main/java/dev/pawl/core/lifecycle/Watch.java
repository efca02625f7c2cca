package dev.pawl.core.lifecycle;

import dev.pawl.core.market.History;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A standing interest in every tick of a symbol up to {@code until}: for those that reach a barrier, or, with no
 * barrier, for the most extreme one.
 *
 * @param name the key of its {@link TradeFacts.Sighting}
 * @param barrier in the shares of {@code basis}
 */
public record Watch(
        String name,
        Ticker ticker,
        Direction direction,
        @Nullable Double barrier,
        int basis,
        Instant until) {
    /** Later excursions matter only if the earlier ones are all reinstated as bad ticks. */
    private static final int EXCURSIONS = 16;

    /** A tick that reaches {@code level}, in current shares, would change a sighting. */
    public record Trigger(Direction direction, double level) {}

    /** What a new trade starts with: the last tick before booking, and any since that it was booked too late for. */
    TradeFacts.Sighting begin(TradeFacts trade) {
        Optional<History.LastTick> known = ticker.history().lastTickAt(trade.bookedAt());
        Print seed = known.map(History.LastTick::print).orElse(null);
        Instant from = seed != null ? seed.time() : known.isPresent() ? MarketData.LONG_AGO : trade.bookedAt();
        return catchUp(new TradeFacts.Sighting(name, from, seed == null ? List.of() : List.of(seed), false), trade);
    }

    /** The sighting with every tick since booking that the history still knows. */
    TradeFacts.Sighting catchUp(TradeFacts.Sighting old, TradeFacts trade) {
        TradeFacts.Sighting sighting = review(old, trade);
        List<Print> known =
                new ArrayList<>(ticker.history().ticksAfter(new Print(trade.bookedAt(), trade.sequence(), 0)));
        known.addAll(sighting.prints());
        known.sort(Print.ORDER);
        sighting = new TradeFacts.Sighting(name, sighting.from(), sighting.prints(), false);
        for (Print print : known) {
            sighting = see(sighting, print, true, trade);
        }
        return sighting;
    }

    /** Without the ticks that no longer count, after an amendment, a reinstatement or a split reported late. */
    TradeFacts.Sighting review(TradeFacts.Sighting sighting, TradeFacts trade) {
        List<Print> kept = sighting.prints().stream()
                .filter(print -> counts(print, sighting, trade) && (barrier == null || reaches(print, barrier)))
                .toList();
        return kept.size() == sighting.prints().size()
                ? sighting
                : new TradeFacts.Sighting(name, sighting.from(), kept, false);
    }

    /** The sighting after a new tick, which is {@code newest} unless it came out of order. */
    TradeFacts.Sighting offer(TradeFacts.Sighting sighting, Print tick, boolean newest, TradeFacts trade) {
        if (tick.time().isAfter(sighting.from()) && !tick.time().isAfter(trade.bookedAt())) {
            // A lagging feed shows that this, not the tick we began with, was the last before booking.
            TradeFacts.Sighting restarted =
                    review(new TradeFacts.Sighting(name, tick.time(), sighting.prints(), false), trade);
            return catchUp(see(restarted, tick, false, trade), trade);
        }
        return see(sighting, tick, newest, trade);
    }

    /** Absent once no tick in order can matter. */
    public Optional<Trigger> trigger(TradeFacts.Sighting sighting) {
        Shares shares = ticker.shares();
        if (barrier == null) {
            return Optional.of(
                    sighting.prints().isEmpty()
                            ? new Trigger(Direction.UP, 0)
                            : past(direction, shares.price(sighting.prints().get(0))));
        }
        double level = shares.restate(barrier, basis, shares.current());
        return sighting.prints().size() >= EXCURSIONS
                ? Optional.empty()
                : Optional.of(sighting.beyond() ? past(direction.opposite(), level) : new Trigger(direction, level));
    }

    private TradeFacts.Sighting see(TradeFacts.Sighting sighting, Print tick, boolean inOrder, TradeFacts trade) {
        if (!counts(tick, sighting, trade)) {
            return sighting;
        }
        List<Print> prints = sighting.prints();
        if (barrier == null) {
            boolean record =
                    prints.isEmpty() || !reaches(prints.get(0), ticker.shares().price(tick, basis));
            return record ? new TradeFacts.Sighting(name, sighting.from(), List.of(tick), false) : sighting;
        }
        boolean hit = reaches(tick, barrier);
        boolean isNew = hit && !(inOrder && sighting.beyond()) && !prints.contains(tick);
        if (isNew) {
            prints = Stream.concat(prints.stream(), Stream.of(tick))
                    .sorted(Print.ORDER)
                    .limit(EXCURSIONS)
                    .toList();
        }
        boolean beyond = inOrder ? hit && prints.size() < EXCURSIONS : sighting.beyond();
        return isNew || beyond != sighting.beyond()
                ? new TradeFacts.Sighting(name, sighting.from(), prints, beyond)
                : sighting;
    }

    private boolean counts(Print tick, TradeFacts.Sighting sighting, TradeFacts trade) {
        Instant time = tick.time();
        return !time.isBefore(sighting.from())
                && !time.isAfter(until)
                && !trade.memory().waived().contains(time);
    }

    private boolean reaches(Print tick, double level) {
        return direction.reaches(ticker.shares().price(tick, basis), level);
    }

    private static Trigger past(Direction direction, double level) {
        return new Trigger(direction, direction == Direction.UP ? Math.nextUp(level) : Math.nextDown(level));
    }
}
