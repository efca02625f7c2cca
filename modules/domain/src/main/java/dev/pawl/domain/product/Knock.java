package dev.pawl.domain.product;

/** Whether reaching a barrier starts the option or ends it. */
public enum Knock {
    IN,
    OUT
}
