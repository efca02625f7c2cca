package dev.pawl.bus;

/** Trouble that trying again cannot cure, and that going on would turn into wrong numbers. */
public final class UnrecoverableException extends BusException {
    private static final long serialVersionUID = 1L;

    public UnrecoverableException(String message) {
        super(message);
    }
}
