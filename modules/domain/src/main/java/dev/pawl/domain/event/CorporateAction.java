package dev.pawl.domain.event;

import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;

/** A change to a share itself. One that arrives late has the result that it would have had in time, and a repeat has none. */
public sealed interface CorporateAction extends SymbolEvent permits Split, SpecialDividend, Rename {
    /** When it acts. A bare date is that day's start, not its close. */
    default Instant effectiveOn(TradingCalendar calendar) {
        return time() instanceof Moment.Close day ? calendar.startOf(day.date()) : time().on(calendar);
    }
}
