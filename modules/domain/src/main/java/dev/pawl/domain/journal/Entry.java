package dev.pawl.domain.journal;

import dev.pawl.domain.event.Event;
import java.time.Instant;

/**
 * An event with its place in the journal.
 *
 * @param sequence counts from 1, across all shards
 * @param time the event's time as an instant; an entry may be older than the one before it
 */
public record Entry(long sequence, Instant time, Event event, Origin origin) {}
