package dev.pawl.bus;

/** The form in which records are written to the public topics. Pawl reads all three, whichever it writes. */
public enum WireForm {
    /** Avro's single-object encoding: two marker bytes, the schema's fingerprint, and the body. */
    AVRO,
    /** The JSON that {@code pawl tail} prints. */
    JSON,
    /** A schema registry's framing: a zero byte, the schema's id in four bytes, and the Avro body. */
    REGISTRY
}
