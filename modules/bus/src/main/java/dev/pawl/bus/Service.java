package dev.pawl.bus;

/** Something that runs on threads of its own until it is closed. */
public interface Service extends AutoCloseable {
    Health health();

    /** Stops it, leaving nothing half done that a successor could not finish. */
    @Override
    void close();
}
