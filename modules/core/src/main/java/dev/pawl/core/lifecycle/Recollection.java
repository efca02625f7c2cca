package dev.pawl.core.lifecycle;

import dev.pawl.core.market.Ticker;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** How ticks change what a trade remembers. Nothing here changes the trade: each method returns a new memory. */
public final class Recollection {
    private Recollection() {}

    /** After a tick on {@code ticker}, which the history has already recorded. */
    public static TradeFacts.Memory afterTick(TradeFacts trade, List<Watch> watches, Ticker ticker, Print tick) {
        TradeFacts.Memory memory = trade.memory();
        boolean newest = tick.equals(ticker.history().last());
        List<TradeFacts.Mark> marks = memory.marks().stream()
                .map(mark -> mark.symbol().equals(ticker.symbol()) && supersedes(tick, mark)
                        ? new TradeFacts.Mark(mark.symbol(), mark.at(), tick)
                        : mark)
                .toList();
        List<TradeFacts.Sighting> sightings = revised(
                trade,
                watches,
                (watch, sighting) ->
                        watch.ticker().equals(ticker) ? watch.offer(sighting, tick, newest, trade) : sighting);
        return memory.withTicks(sightings, marks);
    }

    /** After checking {@code watches} afresh against the ticks that the history knows. */
    public static TradeFacts.Memory caughtUp(TradeFacts trade, List<Watch> watches) {
        TradeFacts.Memory memory = trade.memory();
        List<TradeFacts.Sighting> sightings =
                revised(trade, watches, (watch, sighting) -> watch.catchUp(sighting, trade));
        return memory.withTicks(sightings, memory.marks());
    }

    /** The time of a knock, and those of the ticks that were part of the same bad stretch. */
    public static Set<Instant> stretch(TradeFacts trade, List<Watch> watches, Instant knock) {
        Set<Instant> times = new TreeSet<>(List.of(knock));
        watches.forEach(watch ->
                sighting(trade.memory(), watch.name()).ifPresent(seen -> times.addAll(watch.stretch(seen, knock))));
        return times;
    }

    public static Optional<TradeFacts.Sighting> sighting(TradeFacts.Memory memory, String watch) {
        return memory.sightings().stream()
                .filter(each -> each.watch().equals(watch))
                .findFirst();
    }

    private static List<TradeFacts.Sighting> revised(
            TradeFacts trade,
            List<Watch> watches,
            BiFunction<Watch, TradeFacts.Sighting, TradeFacts.Sighting> revision) {
        List<TradeFacts.Sighting> sightings = new ArrayList<>(trade.memory().sightings());
        for (Watch watch : watches) {
            sightings.replaceAll(each -> each.watch().equals(watch.name()) ? revision.apply(watch, each) : each);
        }
        return sightings;
    }

    private static boolean supersedes(Print tick, TradeFacts.Mark mark) {
        Print old = mark.print();
        return !tick.time().isAfter(mark.at()) && (old == null || tick.isAfter(old));
    }
}
