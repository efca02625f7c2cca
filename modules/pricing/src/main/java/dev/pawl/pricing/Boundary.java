package dev.pawl.pricing;

import dev.pawl.domain.product.Right;

/**
 * The spots at which the holder does best to act: now for an American or a shout, at the next date for a Bermudan. The
 * ends may be 0 and infinity, and with negative rates both may be finite.
 */
public record Boundary(double low, double high) {
    /** No spot makes acting the best choice. */
    public static final Boundary NEVER = new Boundary(Double.POSITIVE_INFINITY, 0);

    /** Act at or above {@code level} for a call, at or below it for a put. */
    public static Boundary beyond(Right right, double level) {
        return right == Right.CALL ? new Boundary(level, Double.POSITIVE_INFINITY) : new Boundary(0, level);
    }

    public boolean contains(double spot) {
        return spot >= low && spot <= high;
    }
}
