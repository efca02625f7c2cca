package dev.pawl.pricing.smile;

/** An implied total variance, with its first and second derivatives in moneyness. */
public record TotalVariance(double value, double slope, double curvature) {
    static final TotalVariance ZERO = new TotalVariance(0, 0, 0);

    /** The same a {@code share} of the way to {@code other}. */
    TotalVariance towards(TotalVariance other, double share) {
        return new TotalVariance(
                value + share * (other.value - value),
                slope + share * (other.slope - slope),
                curvature + share * (other.curvature - curvature));
    }

    /**
     * The spot's density at this moneyness, over the lognormal one of the same variance: g in Gatheral and Jacquier
     * (2014). It is negative where there is butterfly arbitrage.
     */
    public double densityRatio(double moneyness) {
        double perValue = slope / value;
        double tilt = 1 - moneyness * perValue / 2;
        return tilt * tilt - slope * (perValue + slope / 4) / 4 + curvature / 2;
    }
}
