package dev.pawl.bus;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Trouble with a broker, port or folder. Its message is one line that an operator can act on. */
public class BusException extends UncheckedIOException {
    private static final long serialVersionUID = 1L;

    public BusException(String message) {
        super(message, new IOException(message));
    }
}
