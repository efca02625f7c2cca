package dev.pawl.cli;

/** How results are printed. */
public enum Format {
    TABLE,
    JSON,
    CSV
}
