package dev.pawl.pricing.math;

/** Black's formula: the undiscounted expectation of an option's payoff on a lognormal variable. */
public final class Black {
    private Black() {}

    /**
     * The expected payoff.
     *
     * @param sign 1 for a call, -1 for a put
     * @param deviation the standard deviation of the variable's log
     */
    public static double price(int sign, double forward, double strike, double deviation) {
        if (deviation <= 0 || strike <= 0 || forward <= 0) {
            return Math.max(sign * (forward - strike), 0);
        }
        double d1 = Math.log(forward / strike) / deviation + deviation / 2;
        return sign * (forward * Normal.cdf(sign * d1) - strike * Normal.cdf(sign * (d1 - deviation)));
    }
}
