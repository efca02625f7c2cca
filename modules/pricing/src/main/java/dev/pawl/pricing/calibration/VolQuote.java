package dev.pawl.pricing.calibration;

import dev.pawl.domain.product.Right;

/**
 * An option's bid and ask, in money and as Black vols of the forward. Internal.
 *
 * @param bidVol zero if the bid has no time value
 * @param isFitted whether the surface is fitted to it, which is so for one option of each strike
 */
public record VolQuote(
        Right right, double strike, double bid, double ask, double bidVol, double askVol, boolean isFitted) {
    /** Whether a vol prices it within its spread. */
    public boolean allows(double vol) {
        return vol >= bidVol && vol <= askVol;
    }

    /** False for a single price, such as a settlement price. */
    public boolean hasSpread() {
        return ask > bid;
    }

    /** By how much a vol lies outside its spread. */
    public double miss(double vol) {
        return Math.max(Math.max(bidVol - vol, vol - askVol), 0);
    }

    VolQuote scaled(double factor) {
        return new VolQuote(right, strike, bid, ask, factor * bidVol, factor * askVol, isFitted);
    }
}
