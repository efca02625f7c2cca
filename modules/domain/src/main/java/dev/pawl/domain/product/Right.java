package dev.pawl.domain.product;

/** The right to buy or to sell. */
public enum Right {
    CALL,
    PUT;

    /** 1 for a call and -1 for a put. */
    public int sign() {
        return this == CALL ? 1 : -1;
    }

    public double intrinsic(double spot, double strike) {
        return Math.max(sign() * (spot - strike), 0);
    }
}
