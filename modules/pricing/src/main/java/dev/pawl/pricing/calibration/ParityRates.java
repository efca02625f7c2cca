package dev.pawl.pricing.calibration;

import dev.pawl.domain.market.RateCurve;
import java.time.Instant;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The zero rates that Europeans' put-call parity implies. A short expiry says little about its rate, so the curve is
 * taken to be a random walk in maturity, and each expiry counts by its precision.
 *
 * @param error the standard error of the best known of its rates
 */
record ParityRates(RateCurve curve, double error) {
    /** How far zero rates are expected to move over one year of maturity. */
    private static final double STEP = 0.01;

    /** How far from zero a rate is expected to lie. It matters only where the quotes say next to nothing. */
    private static final double RANGE = 0.1;

    /** A rate beyond this comes from bad quotes. */
    private static final double HIGHEST = 0.9;

    static ParityRates of(Instant now, List<ExpiryQuotes> expiries) {
        int n = expiries.size();
        RealMatrix precision = new Array2DRowRealMatrix(n, n);
        RealVector pull = new ArrayRealVector(n);
        double best = Double.POSITIVE_INFINITY;
        for (int i = 0; i < n; i++) {
            ExpiryQuotes expiry = expiries.get(i);
            List<ParityLine.Pair> pairs = ParityLine.pairs(expiry);
            ParityLine.Measured discount =
                    pairs.isEmpty() ? null : new ParityLine(pairs).discount().orElse(null);
            if (discount != null && Math.abs(Math.log(discount.value())) < HIGHEST * expiry.years()) {
                double error = discount.error() / discount.value() / expiry.years();
                precision.addToEntry(i, i, 1 / (error * error));
                pull.setEntry(i, -Math.log(discount.value()) / expiry.years() / (error * error));
                best = Math.min(best, error);
            }
            precision.addToEntry(i, i, 1 / (RANGE * RANGE * n));
            if (i > 0) {
                double tie = 1
                        / (STEP
                                * STEP
                                * Math.max(expiry.years() - expiries.get(i - 1).years(), 1e-4));
                precision.addToEntry(i, i, tie);
                precision.addToEntry(i - 1, i - 1, tie);
                precision.addToEntry(i, i - 1, -tie);
                precision.addToEntry(i - 1, i, -tie);
            }
        }
        RealVector rates = new LUDecomposition(precision).getSolver().solve(pull);
        return new ParityRates(
                CarryFitter.curve(
                        now, expiries.stream().map(ExpiryQuotes::expiry).toList(), rates.toArray()),
                best);
    }
}
