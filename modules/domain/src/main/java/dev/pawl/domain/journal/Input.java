package dev.pawl.domain.journal;

import dev.pawl.domain.event.Event;

/** An event as it was read, not yet ordered. */
public record Input(Event event, Origin origin) {}
