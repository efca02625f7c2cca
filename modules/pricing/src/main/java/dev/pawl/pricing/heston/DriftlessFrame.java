package dev.pawl.pricing.heston;

/**
 * At one time, the map from a price x that has no drift and no dividends to the spot: scale times x, less the cash
 * dividends paid so far with their growth, and never below zero. A grid in x needs no interpolation at an ex-date.
 * Internal.
 */
public record DriftlessFrame(double scale, double paid) {
    /** The price is the spot itself. */
    public static final DriftlessFrame IDENTITY = new DriftlessFrame(1, 0);

    public double spot(double price) {
        return Math.max(scale * price - paid, 0);
    }

    public double price(double spot) {
        return (spot + paid) / scale;
    }

    /** Fills {@code spots} with that of each price. */
    public void spots(double[] prices, double[] spots) {
        for (int i = 0; i < prices.length; i++) {
            spots[i] = spot(prices[i]);
        }
    }

    /** Turns variances of the log spot, at these spots, into variances of the price. */
    public void toPriceVariances(double[] spots, double[] variances) {
        double perSquare = 1 / (scale * scale);
        for (int i = 0; i < spots.length; i++) {
            variances[i] *= spots[i] * spots[i] * perSquare;
        }
    }
}
