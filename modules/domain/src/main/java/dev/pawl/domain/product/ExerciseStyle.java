package dev.pawl.domain.product;

/** When the holder may exercise: at expiry, at any time, or on listed dates. */
public enum ExerciseStyle {
    EUROPEAN,
    AMERICAN,
    BERMUDAN
}
