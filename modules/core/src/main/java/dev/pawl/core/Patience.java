package dev.pawl.core;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** How long one round of repricing may spend on solves, in all and for each desk. */
final class Patience {
    /** Its timer stands still. */
    static final Patience ENDLESS = new Patience(() -> 0);

    private static final long ROUND = Duration.ofMillis(100).toNanos();
    private static final long TURN = Duration.ofMillis(25).toNanos();

    private final LongSupplier nanos;
    private final long start;

    Patience(LongSupplier nanos) {
        this.nanos = nanos;
        start = nanos.getAsLong();
    }

    boolean isEndless() {
        return equals(ENDLESS);
    }

    boolean isSpent() {
        return nanos.getAsLong() - start > ROUND;
    }

    /** Says whether a desk may begin another solve. Its time runs from the first, which is always allowed. */
    BooleanSupplier turn() {
        return new BooleanSupplier() {
            private boolean hasBegun;
            private long begun;

            @Override
            public boolean getAsBoolean() {
                long now = nanos.getAsLong();
                begun = hasBegun ? begun : now;
                hasBegun = true;
                return now - begun <= TURN;
            }
        };
    }
}
