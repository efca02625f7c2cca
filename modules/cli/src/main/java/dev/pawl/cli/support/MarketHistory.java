package dev.pawl.cli.support;

import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.calibration.GivenMarket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Collects the market events of files that bear on a calibration, and gives them out in order of time. */
final class MarketHistory implements Consumer<Event> {
    private final Set<String> symbols;
    private final Function<String, TradingCalendar> calendars;
    private final List<MarketEvent> events = new ArrayList<>();
    private final GivenMarket given = new GivenMarket();
    private @Nullable Moment last;
    private int applied;

    MarketHistory(Set<String> symbols, Function<String, Optional<Underlying>> described) {
        this.symbols = symbols;
        calendars = symbol -> described.apply(symbol).map(Underlying::calendar).orElse(TradingCalendar.DEFAULT);
    }

    @Override
    public void accept(Event event) {
        if (last == null || event.time().on(TradingCalendar.DEFAULT).isAfter(last.on(TradingCalendar.DEFAULT))) {
            last = event.time();
        }
        if (event instanceof Rates
                || (event instanceof SymbolEvent own
                        && symbols.contains(own.symbol())
                        && !(event instanceof Volatility))) {
            events.add((MarketEvent) event);
        }
    }

    /** The time of the last event of any kind. */
    @Nullable
    Moment last() {
        return last;
    }

    /** What is given at a time. Calls must come after every event, and in order of time. */
    GivenMarket at(Instant time) {
        if (applied == 0) {
            events.sort(Comparator.comparing(this::knownAt));
        }
        for (; applied < events.size() && !knownAt(events.get(applied)).isAfter(time); applied++) {
            given.accept(events.get(applied));
        }
        return given;
    }

    /** Rates and dividends with a bare date serve that whole day's chains, although they are stamped at its close. */
    private Instant knownAt(MarketEvent event) {
        TradingCalendar calendar =
                event instanceof SymbolEvent own ? calendars.apply(own.symbol()) : TradingCalendar.DEFAULT;
        return event.time() instanceof Moment.Close day && !(event instanceof Tick)
                ? calendar.startOf(day.date())
                : event.time().on(calendar);
    }
}
