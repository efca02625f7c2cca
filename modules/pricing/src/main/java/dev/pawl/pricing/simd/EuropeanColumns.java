package dev.pawl.pricing.simd;

import dev.pawl.pricing.math.PriceAndGreeks;
import org.jspecify.annotations.Nullable;

/**
 * European options on one underlying as primitive arrays for the SIMD kernel, one option a row, with everything that
 * does not depend on the tick precomputed. Times are years from an origin, and forward rates and vols must not change
 * between the origin and the tick. Not thread-safe.
 */
public final class EuropeanColumns {
    /** Rows are priced and summed in runs that stay in the first-level cache. */
    private static final int BLOCK_ROWS = 256;

    /** A harmless row, held in no quantity, that fills the last vector. */
    private static final Terms FILLER = new Terms(1, 1, 1e3, 0, 1, 1, 1, false, CashDividends.NONE);

    /**
     * One option's inputs, as of the time origin.
     *
     * @param sign 1 for a call, -1 for a put
     * @param varianceRate the forward variance at its strike now
     * @param varianceRest its total variance less {@code varianceRate} times the time left, which is constant as time
     *     passes
     * @param growth its forward over the spot, before cash dividends
     * @param discount 1 if it is margined
     */
    public record Terms(
            int sign,
            double strike,
            double expiry,
            double varianceRate,
            double varianceRest,
            double growth,
            double discount,
            boolean margined,
            CashDividends dividends) {}

    /**
     * The cash dividends before an option's expiry, which its forward is net of.
     *
     * @param value what they take from the spot at the origin
     * @param duration the same sum with each weighted by its time
     */
    public record CashDividends(double value, double duration) {
        public static final CashDividends NONE = new CashDividends(0, 0);
    }

    /** The spot, time and rates that all rows share at one tick. */
    public static final class Tick {
        final double elapsed;
        final double rate;
        final double drift;
        final double perSpot;
        final double level;
        final double logLevel;
        final double interest;
        final double rateDrivesForward;

        /** {@code rate} and {@code drift} are the instantaneous ones. */
        public Tick(double spot, double elapsed, double rate, double drift, boolean future) {
            this.elapsed = elapsed;
            this.rate = rate;
            this.drift = drift;
            perSpot = 1 / spot;
            level = spot * Math.exp(-drift * elapsed);
            logLevel = Math.log(level);
            interest = Math.expm1(rate * elapsed);
            rateDrivesForward = future ? 0 : 1;
        }
    }

    final double[] sign;
    final double[] expiry;
    final double[] varianceRate;
    final double[] varianceRest;
    final double[] logGrowthOverStrike;
    final double[] presentGrowth;
    final double[] presentStrike;
    final double[] discounted;
    private final double[] quantity;

    final double[] price;
    final double[] delta;
    final double[] gamma;
    final double[] vega;
    final double[] theta;
    final double[] rho;

    private int size;

    /** Absent until a row has cash dividends. */
    private @Nullable DividendColumns dividends;

    /** Room for at least so many rows. */
    public EuropeanColumns(int capacity) {
        int rows = inWholeVectors(capacity);
        sign = new double[rows];
        expiry = new double[rows];
        varianceRate = new double[rows];
        varianceRest = new double[rows];
        logGrowthOverStrike = new double[rows];
        presentGrowth = new double[rows];
        presentStrike = new double[rows];
        discounted = new double[rows];
        quantity = new double[rows];
        price = new double[rows];
        delta = new double[rows];
        gamma = new double[rows];
        vega = new double[rows];
        theta = new double[rows];
        rho = new double[rows];
        for (int row = 0; row < rows; row++) {
            set(row, FILLER);
        }
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size == sign.length;
    }

    /** Adds a row, of which the sum counts so many units, and returns its number. */
    public int add(Terms terms, double units) {
        set(size, terms);
        setQuantity(size, units);
        if (dividends == null && terms.dividends.value > 0) {
            dividends = new DividendColumns(this);
        }
        if (dividends != null) {
            dividends.set(size, terms.dividends);
        }
        return size++;
    }

    private static int inWholeVectors(int rows) {
        return (rows + SeriesCoefficients.SUMS - 1) / SeriesCoefficients.SUMS * SeriesCoefficients.SUMS;
    }

    private void set(int row, Terms terms) {
        sign[row] = terms.sign;
        expiry[row] = terms.expiry;
        varianceRate[row] = terms.varianceRate;
        varianceRest[row] = terms.varianceRest;
        logGrowthOverStrike[row] = Math.log(terms.growth / terms.strike);
        presentGrowth[row] = terms.discount * terms.growth;
        presentStrike[row] = terms.discount * terms.strike;
        discounted[row] = terms.margined ? 0 : 1;
    }

    /** Changes how many units of a row the sum counts. */
    public void setQuantity(int row, double units) {
        quantity[row] = units;
    }

    /** Prices every row, and returns their sum. */
    public PriceAndGreeks reprice(Kernels kernels, Tick tick) {
        double prices = 0;
        double deltas = 0;
        double gammas = 0;
        double vegas = 0;
        double thetas = 0;
        double rhos = 0;
        for (int from = 0; from < size; from += BLOCK_ROWS) {
            int length = Math.min(BLOCK_ROWS, inWholeVectors(size) - from);
            if (dividends == null) {
                kernels.europeans(this, tick, from, from + length);
            } else {
                dividends.reprice(kernels, tick, from, from + length);
            }
            prices += kernels.dot(quantity, from, price, from, length);
            deltas += kernels.dot(quantity, from, delta, from, length);
            gammas += kernels.dot(quantity, from, gamma, from, length);
            vegas += kernels.dot(quantity, from, vega, from, length);
            thetas += kernels.dot(quantity, from, theta, from, length);
            rhos += kernels.dot(quantity, from, rho, from, length);
        }
        return new PriceAndGreeks(prices, deltas, gammas, vegas, thetas, rhos);
    }

    /** The price and Greeks of one unit of a row, at the last repricing. */
    public PriceAndGreeks measures(int row) {
        // Adding zero turns a worthless put's negative zeros into plain ones.
        return new PriceAndGreeks(
                Math.max(price[row], 0), delta[row] + 0.0, gamma[row], vega[row], theta[row] + 0.0, rho[row] + 0.0);
    }
}
