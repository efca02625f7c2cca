package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.math.PriceAndGreeks;
import org.jspecify.annotations.Nullable;

/**
 * Polynomials that approximate a price and its five Greeks on one cell of spot and time. The price is of degree 7 in
 * spot and 3 in time; a Greek, of degrees 5 and 1. The coordinates are {@code u}, from -1 to 1 across the spots, and
 * {@code w}, from 0 to 1 as time passes. Immutable.
 */
public final class ChebyshevProxy implements FitResult {
    public static final int PRICE_TERMS = 8;
    public static final int GREEK_TERMS = 6;

    /**
     * The index of the Greeks' coefficients. Each Greek has those at the cell's start, then their change by its end.
     */
    public static final int GREEKS = 4 * PRICE_TERMS;

    /** The index of the price's lower bound, which stops the fit's error from making an option's price negative. */
    public static final int FLOOR = GREEKS + 10 * GREEK_TERMS;

    public static final int LENGTH = FLOOR + 1;

    public final double[] coefficients;

    private final double error;
    private final @Nullable Boundary first;
    private final @Nullable Boundary last;

    ChebyshevProxy(double[] coefficients, double error, @Nullable Boundary first, @Nullable Boundary last) {
        this.coefficients = coefficients;
        this.error = error;
        this.first = first;
        this.last = last;
    }

    /** The engine's error and the fit's together. */
    double error() {
        return error;
    }

    /**
     * Adds {@code units} times the price and Greeks at (u, w). {@code perSpot} is the proxy's spot per unit of the
     * trade's, and rescales delta and gamma.
     */
    public static void addTo(GreeksAccumulator sum, double[] c, double u, double w, double units, double perSpot) {
        double s = u * u;
        double price = priceTerm(c, 0, u, s)
                + w * (priceTerm(c, 1, u, s) + w * (priceTerm(c, 2, u, s) + w * priceTerm(c, 3, u, s)));
        sum.price += units * (price < c[FLOOR] ? c[FLOOR] : price);
        sum.delta += units * perSpot * greek(c, 0, u, s, w);
        sum.gamma += units * perSpot * perSpot * greek(c, 1, u, s, w);
        sum.vega += units * greek(c, 2, u, s, w);
        sum.theta += units * greek(c, 3, u, s, w);
        sum.rho += units * greek(c, 4, u, s, w);
    }

    PriceAndGreeks at(double u, double w) {
        GreeksAccumulator one = new GreeksAccumulator();
        addTo(one, coefficients, u, w, 1, 1);
        return one.total();
    }

    @Nullable
    Boundary boundary(double w) {
        if (first == null || last == null) {
            return null;
        }
        return new Boundary(between(first.low(), last.low(), w), between(first.high(), last.high(), w));
    }

    private static double between(double from, double to, double w) {
        return from == to ? from : from + w * (to - from);
    }

    private static double priceTerm(double[] c, int power, double u, double s) {
        int i = power * PRICE_TERMS;
        return c[i]
                + c[i + 1] * u
                + s * (c[i + 2] + c[i + 3] * u + s * (c[i + 4] + c[i + 5] * u + s * (c[i + 6] + c[i + 7] * u)));
    }

    private static double greek(double[] c, int which, double u, double s, double w) {
        int i = GREEKS + 2 * which * GREEK_TERMS;
        return quintic(c, i, u, s) + w * quintic(c, i + GREEK_TERMS, u, s);
    }

    private static double quintic(double[] c, int i, double u, double s) {
        return c[i] + c[i + 1] * u + s * (c[i + 2] + c[i + 3] * u + s * (c[i + 4] + c[i + 5] * u));
    }
}
