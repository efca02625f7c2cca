package dev.pawl.pricing.heston;

import dev.pawl.pricing.math.Normal;

/** Inverts Black's formula, on a forward of one, for the option that is out of the money. Internal. */
public final class ImpliedDeviation {
    private static final double MAX_DEVIATION = 10;

    private ImpliedDeviation() {}

    /** The standard deviation that gives a positive price: Newton's method on its log, kept within a bracket. */
    public static double of(double price, double strike, double guess) {
        int sign = strike >= 1 ? 1 : -1;
        double logStrike = Math.log(strike);
        double low = 0;
        double high = MAX_DEVIATION;
        double deviation = Math.min(guess, MAX_DEVIATION / 2);
        for (int round = 0; round < 60; round++) {
            double d1 = deviation / 2 - logStrike / deviation;
            double found = sign * (Normal.cdf(sign * d1) - strike * Normal.cdf(sign * (d1 - deviation)));
            double step = Math.log(price / found) * found / Normal.pdf(d1);
            if (Math.abs(step) < 1e-6 * deviation) {
                return deviation + step;
            }
            low = found < price ? deviation : low;
            high = found < price ? high : deviation;
            deviation = deviation + step > low && deviation + step < high ? deviation + step : (low + high) / 2;
        }
        return deviation;
    }
}
