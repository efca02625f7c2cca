package dev.pawl.core.lifecycle;

/** Stops a rule that needs something it cannot have yet. The message is the reason that users see. */
final class Stall extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Stall(String reason) {
        super(reason, null, false, false);
    }
}
