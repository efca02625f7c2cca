package dev.pawl.domain.payoff;

import dev.pawl.domain.result.LifecycleEvent;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thing that a {@link PayoffProgram} does on a date. Each {@code detail} is the text of a lifecycle event. */
public sealed interface Statement {
    /** Reads every underlying's level, and publishes it: as an event of this type if there is one, else as fixings. */
    record Observe(LifecycleEvent.Type type, String detail) implements Statement {}

    /** For the rest of this step, an underlying's level is known: it has closed before the others, or is on holiday. */
    record Fixed(int underlying, double level) implements Statement {}

    /** Sets a variable. */
    record Assign(Expression.Variable variable, Expression value) implements Statement {}

    /** Runs one list of statements if the condition is 1, and the other if it is 0. */
    record Branch(Expression condition, List<Statement> then, List<Statement> otherwise) implements Statement {
        public Branch {
            then = List.copyOf(then);
            otherwise = List.copyOf(otherwise);
        }
    }

    /**
     * Runs {@code onHit} if the observed level has reached a barrier. Unlike a branch it publishes a knock, which a
     * {@code reinstate} event can undo if a bad tick caused it.
     *
     * @param type knock-in or knock-out
     */
    record CheckBarrier(boolean isUp, double level, LifecycleEvent.Type type, List<Statement> onHit)
            implements Statement {
        public CheckBarrier {
            onHit = List.copyOf(onHit);
        }

        /** Touching the level counts. */
        public boolean isReachedBy(double spot) {
            return isUp ? spot >= level : spot <= level;
        }
    }

    /** As {@link CheckBarrier}, on any condition. */
    record CheckKnock(Expression condition, LifecycleEvent.Type type, List<Statement> onHit) implements Statement {
        public CheckKnock {
            onHit = List.copyOf(onHit);
        }
    }

    /**
     * Pays the holder an amount for each unit.
     *
     * @param date when the cash moves, even if the trade has ended by then; absent, on the step's date
     */
    record Pay(Expression amount, String detail, @Nullable Instant date) implements Statement {
        public Pay(Expression amount, String detail) {
            this(amount, detail, null);
        }
    }

    /**
     * A party may end the trade here, for a payment. It does so only by a notice, and is priced as doing so whenever that is best for it.
     *
     * @param noticeAfter a notice applies to this date if it is given after that time and no later than the date
     */
    record Redemption(Party party, Instant noticeAfter, Pay payment) implements Statement {
        /** What happens if the party does end it. */
        public List<Statement> taken() {
            return List.of(
                    new Announce(
                            LifecycleEvent.Type.EXERCISE, party == Party.ISSUER ? "called by the issuer" : "exercised"),
                    payment,
                    new End());
        }
    }

    /** Who makes a decision. */
    enum Party {
        HOLDER,
        ISSUER;

        /** 1 if it wants the trade to be worth more, and -1 if less. */
        public int sign() {
            return this == HOLDER ? 1 : -1;
        }
    }

    /** Publishes an event that has no level. */
    record Announce(LifecycleEvent.Type type, String detail) implements Statement {}

    /** Shows a number in the state of the trade's valuations. */
    record Show(String name, Expression value) implements Statement {}

    /** Ends the trade. */
    record End() implements Statement {}
}
