package dev.pawl.pricing.heston;

/**
 * E min(R, K) and its derivatives, for a gross return R of mean one and a strike K. A call is one less that, and a put
 * is K less that. Internal.
 */
public final class CappedReturn {
    static final int FIRST_SENSITIVITY = 3;

    private final double[] integrals;
    private final double error;

    CappedReturn(double[] integrals, double error) {
        this.integrals = integrals;
        this.error = error;
    }

    public double value() {
        return integrals[0];
    }

    /** A call, with {@code sign} 1, or a put, with -1, at the strike that this is for. */
    public double option(int sign, double strike) {
        return (sign > 0 ? 1 : strike) - Math.min(value(), Math.min(strike, 1));
    }

    /** K times the probability that R exceeds K, which is the derivative in log K. */
    public double slope() {
        return integrals[1];
    }

    /** K times the density of log R at log K. */
    public double density() {
        return integrals[2];
    }

    /** The derivative in one of the inputs that were asked for. */
    public double sensitivity(int index) {
        return integrals[FIRST_SENSITIVITY + index];
    }

    /** A bound on the error in {@link #value}. */
    public double error() {
        return error;
    }
}
