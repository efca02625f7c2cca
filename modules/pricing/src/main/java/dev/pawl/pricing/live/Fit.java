package dev.pawl.pricing.live;

/** What came of fitting polynomials to a bucket of spot and time. */
sealed interface Fit permits ChebyshevProxy, Fit.Miss {
    /** The way in which the bucket was too wide. */
    enum Miss implements Fit {
        SPOT,
        /** In spot, already at its end. No later start can cure that. */
        KINK,
        TIME
    }
}
