package dev.pawl.domain.market;

import java.util.Locale;

/** The models that an underlying or a trade can be priced under. */
public enum ModelName {
    /** One term structure of vols, read at the trade's strike. It leaves out the cost of skew. */
    BLACK_SCHOLES,
    /** Dupire's local volatility, fitted to the whole surface. */
    LOCAL_VOL,
    /** Heston's stochastic volatility. */
    HESTON,
    /** Heston's model times the local leverage that reprices the surface. */
    SLV;

    /** As events and results write it, such as {@code local-vol}. */
    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
