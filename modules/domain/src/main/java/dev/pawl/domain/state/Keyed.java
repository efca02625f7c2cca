package dev.pawl.domain.state;

/** A stored record. A later one with the same key replaces it. */
public interface Keyed {
    String key();
}
