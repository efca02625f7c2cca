package dev.pawl.pricing.heston;

import dev.pawl.pricing.math.Normal;
import java.util.List;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.FastMath;
import org.apache.commons.math3.util.Pair;

/**
 * Fits Heston's five parameters to implied vols, by Levenberg-Marquardt on the errors in vol, with the gradient of each
 * price from its own Fourier integral (Cui, del Baño Rollin and Germano, 2017). The start is read from the quotes, so
 * the same quotes always give the same bits. Internal.
 */
public final class HestonCalibration {
    /**
     * One implied vol.
     *
     * @param logStrike the log of the strike over the forward
     * @param weight multiplies its error
     */
    public record VolQuote(double logStrike, double vol, double weight) {}

    /** The quotes to one time, in years. */
    public record Expiry(double time, List<VolQuote> quotes) {}

    /** The parameters, and their weighted errors in implied vol as decimals: the root mean square and the largest. */
    public record Fit(HestonParameters parameters, int quotes, double rmsError, double maxError) {}

    /** The bounds of v0, κ, θ and ξ. Feller's condition is not imposed: equity smiles seldom meet it. */
    private static final double[] LOW = {1e-8, 1e-3, 1e-8, 1e-3};

    private static final double[] HIGH = {200, 200, 200, 30};
    private static final double MAX_CORRELATION = 0.99;
    private static final int PARAMETERS = 5;
    /** A pull towards the start, in vol per unit of the search's coordinates. It settles what the quotes leave open. */
    private static final double PULL = 2e-5;

    private static final double PRICE_TOLERANCE = 1e-10;
    private static final int MAX_EVALUATIONS = 100;

    private final List<Expiry> expiries;
    private final int count;
    private final double[] start;

    private HestonCalibration(List<Expiry> expiries) {
        this.expiries = expiries;
        count = expiries.stream().mapToInt(expiry -> expiry.quotes.size()).sum();
        double far = nearTheMoney(expiries.get(expiries.size() - 1));
        double rho = skew(expiries.get(expiries.size() / 2)) > 0 ? 0.5 : -0.5;
        start = point(new HestonParameters(nearTheMoney(expiries.get(0)), 2, far, 4 * Math.sqrt(far), rho));
    }

    /** The expiries ascend, and each has a quote. */
    public static Fit fit(List<Expiry> expiries) {
        HestonCalibration calibration = new HestonCalibration(expiries);
        return calibration.solve(calibration.start);
    }

    /** The same, starting from the fit to quotes close by. */
    public static Fit refit(List<Expiry> expiries, HestonParameters near) {
        return new HestonCalibration(expiries).solve(point(near));
    }

    private Fit solve(double[] from) {
        // The limit ends the search through the checker, which keeps the best point, and not by an exception.
        LeastSquaresOptimizer.Optimum optimum = new LevenbergMarquardtOptimizer()
                .withInitialStepBoundFactor(1)
                .withCostRelativeTolerance(1e-10)
                .withParameterRelativeTolerance(1e-8)
                .optimize(new LeastSquaresBuilder()
                        .start(from)
                        .model(this::errors)
                        .target(new double[count + PARAMETERS])
                        .checker((iteration, before, after) -> iteration >= MAX_EVALUATIONS)
                        .maxIterations(Integer.MAX_VALUE)
                        .maxEvaluations(Integer.MAX_VALUE)
                        .build());
        RealVector errors = optimum.getResiduals().getSubVector(0, count);
        double weights = expiries.stream()
                .flatMap(expiry -> expiry.quotes.stream())
                .mapToDouble(quote -> quote.weight * quote.weight)
                .sum();
        return new Fit(
                parameters(optimum.getPoint().toArray(), new double[PARAMETERS]),
                count,
                errors.getNorm() / Math.sqrt(weights),
                errors.getLInfNorm());
    }

    private Pair<RealVector, RealMatrix> errors(RealVector point) {
        double[] slopes = new double[PARAMETERS];
        HestonParameters heston = parameters(point.toArray(), slopes);
        double[] errors = new double[count + PARAMETERS];
        double[][] jacobian = new double[errors.length][PARAMETERS];
        int row = 0;
        for (Expiry expiry : expiries) {
            FourierSmile smile = FourierSmile.withGradient(heston, expiry.time, PRICE_TOLERANCE);
            double rootOfTime = Math.sqrt(expiry.time);
            for (VolQuote quote : expiry.quotes) {
                CappedReturn capped = smile.at(quote.logStrike);
                double strike = Math.exp(quote.logStrike);
                // The floor keeps a vol defined where a trial's price is lost in the integral's error.
                double price = Math.max(Math.min(strike, 1) - capped.value(), 0) + 10 * PRICE_TOLERANCE;
                double deviation = ImpliedDeviation.of(price, strike, quote.vol * rootOfTime);
                double vega = rootOfTime * Normal.pdf(deviation / 2 - quote.logStrike / deviation);
                errors[row] = quote.weight * (deviation / rootOfTime - quote.vol);
                for (int i = 0; i < PARAMETERS; i++) {
                    jacobian[row][i] = -quote.weight * capped.sensitivity(i) * slopes[i] / vega;
                }
                row++;
            }
        }
        for (int i = 0; i < PARAMETERS; i++) {
            errors[count + i] = PULL * (point.getEntry(i) - start[i]);
            jacobian[count + i][i] = PULL;
        }
        return new Pair<>(new ArrayRealVector(errors, false), new Array2DRowRealMatrix(jacobian, false));
    }

    /** Maps the search's unbounded coordinates within the bounds, and fills {@code slopes} with the map's. */
    private static HestonParameters parameters(double[] point, double[] slopes) {
        double[] values = new double[PARAMETERS];
        for (int i = 0; i < PARAMETERS; i++) {
            double tanh = Math.tanh(point[i]);
            if (i < LOW.length) {
                double halfRange = Math.log(HIGH[i] / LOW[i]) / 2;
                values[i] = LOW[i] * Math.exp(halfRange * (1 + tanh));
                slopes[i] = values[i] * halfRange * (1 - tanh * tanh);
            } else {
                values[i] = MAX_CORRELATION * tanh;
                slopes[i] = MAX_CORRELATION * (1 - tanh * tanh);
            }
        }
        return new HestonParameters(values[0], values[1], values[2], values[3], values[4]);
    }

    /** The inverse of {@link #parameters}. */
    private static double[] point(HestonParameters heston) {
        double[] point = {heston.v0(), heston.kappa(), heston.theta(), heston.xi(), heston.rho() / MAX_CORRELATION};
        for (int i = 0; i < PARAMETERS; i++) {
            double tanh = i < LOW.length ? 2 * Math.log(point[i] / LOW[i]) / Math.log(HIGH[i] / LOW[i]) - 1 : point[i];
            point[i] = FastMath.atanh(Math.max(-0.999_999, Math.min(tanh, 0.999_999)));
        }
        return point;
    }

    /** An average of the squared vols that moves smoothly with the forward, as the fit must for its Greeks. */
    private static double nearTheMoney(Expiry expiry) {
        double sum = 0;
        double weights = 0;
        for (VolQuote quote : expiry.quotes) {
            double square = quote.vol * quote.vol;
            double weight = 1 / (0.1 + quote.logStrike * quote.logStrike / (square * expiry.time));
            sum += weight * square;
            weights += weight;
        }
        return sum / weights;
    }

    private static double skew(Expiry expiry) {
        return expiry.quotes.get(expiry.quotes.size() - 1).vol - expiry.quotes.get(0).vol;
    }
}
