package dev.pawl.core;

import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Outcome;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A trade in a shard: its facts, and the latest telling of them. */
final class Trade {
    static final Comparator<Trade> BOOKING_ORDER = Comparator.comparingLong(Trade::order);

    TradeFacts facts;
    Course course;

    /** Where {@link Agenda} has it. */
    @Nullable
    Instant wakeAt;

    /** Where {@link Tripwires} has it. */
    List<Tripwires.Wire> wires = List.of();

    /** Where {@link Books} has it. */
    Books.@Nullable Seat seat;

    Trade(TradeFacts facts, Course course) {
        this.facts = facts;
        this.course = course;
    }

    long order() {
        return facts.sequence();
    }

    boolean hasEnded() {
        return hasEnded(facts, course);
    }

    static boolean hasEnded(TradeFacts facts, Course course) {
        return facts.cancelledAt() != null || course.outcome() instanceof Outcome.Ended;
    }

    /** For a trade that has ended, when it did. */
    Instant endedAt() {
        return endedAt(facts, course);
    }

    static Instant endedAt(TradeFacts facts, Course course) {
        Instant cancelledAt = facts.cancelledAt();
        return cancelledAt != null ? cancelledAt : course.lastStepAfter(facts.bookedAt());
    }

    /** The cash so far, for each unit that is still held. */
    double paid() {
        return course.quantity() == facts.quantity()
                ? course.paid()
                : course.paid() * facts.quantity() / course.quantity();
    }
}
