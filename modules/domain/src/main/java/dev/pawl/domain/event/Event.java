package dev.pawl.domain.event;

import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/** Something that happened at a time. */
public sealed interface Event permits MarketEvent, TradeEvent, Clock {
    Moment time();

    /** The sender's key for this event. An event whose id was seen before is dropped. */
    @Nullable
    String id();
}
