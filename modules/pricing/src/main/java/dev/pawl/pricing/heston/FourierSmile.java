package dev.pawl.pricing.heston;

import dev.pawl.pricing.math.Normal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Options of every strike to one expiry under Heston, by the Fourier integral of Lewis (2001).
 *
 * <p>Black's integrand is subtracted, which removes the poles and lets the trapezium rule converge geometrically. Its
 * step comes from Chernoff's bounds on the tails, and its points are tabulated once, so a strike costs a few sums of
 * products. Parameters that would need too many points, and strikes in the far tails, go to a {@link TiltedContour}.
 * Immutable. Internal.
 */
public final class FourierSmile {
    /** The indices of the sensitivities of {@link #withGreeks}. */
    public static final int BY_VOL = 0;

    public static final int BY_TIME = 1;

    private static final int MAX_POINTS = 4_000;
    /** Stands in for a strike of zero. */
    private static final double MIN_LOG_STRIKE = -70;

    private final CharacteristicFunction function;
    private final Function<Complex, Complex[]> exponents;
    private final double tolerance;
    private final double variance;
    private final double lowest;
    private final double highest;
    private final double step;
    /** For each integral, the real and imaginary parts of its integrand at each point. Empty if there are too many. */
    private final double[][] table;

    private FourierSmile(
            HestonParameters heston,
            double time,
            double tolerance,
            Function<CharacteristicFunction.Terms, Complex[]> wanted) {
        CharacteristicFunction own = new CharacteristicFunction(heston, time);
        function = own;
        exponents = z -> wanted.apply(own.at(z));
        this.tolerance = tolerance;
        variance = heston.total(time);
        lowest = -reach(-1);
        highest = reach(1);
        step = 2 * Math.PI / (highest - lowest);
        double last = step * (MAX_POINTS - 1);
        table = isNegligible(
                        last, Math.exp(2 * own.at(new Complex(last, -0.5)).log().re()))
                ? tabulate()
                : new double[0][];
    }

    /** With sensitivities to a parallel shift of √v0 and √θ, and to the time to expiry, which is in years. */
    public static FourierSmile withGreeks(HestonParameters heston, double time) {
        return new FourierSmile(heston, time, 1e-10, CharacteristicFunction.Terms::withGreeks);
    }

    /** With sensitivities to v0, κ, θ, ξ and ρ, in that order. */
    static FourierSmile withGradient(HestonParameters heston, double time, double tolerance) {
        return new FourierSmile(heston, time, tolerance, CharacteristicFunction.Terms::withGradient);
    }

    /**
     * The same as {@link #at}, for the return from {@code start} to {@code end}. The variance at the start is noncentral
     * chi-squared, so it is integrated out exactly (Kruse and Nögel, 2005).
     *
     * @param perShare whether outcomes are weighted by the spot at the start
     */
    public static CappedReturn forward(
            HestonParameters heston, double start, double end, boolean perShare, double logStrike) {
        CharacteristicFunction later = new CharacteristicFunction(heston, end - start);
        double reversion = heston.kappa() - (perShare ? heston.rho() * heston.xi() : 0);
        double duration = reversion == 0 ? start : -Math.expm1(-reversion * start) / reversion;
        double remembered = heston.v0() * Math.exp(-reversion * start);
        double pull = heston.kappa() * heston.theta();
        Function<Complex, Complex[]> exponent = z -> {
            CharacteristicFunction.Terms terms = later.at(z);
            Complex w = terms.b.times(-heston.xi() * heston.xi() * duration / 2);
            Complex perB = w.log1pOverSelf()
                    .times(pull * duration)
                    .plus(w.plus(1).inverse().times(remembered));
            return new Complex[] {terms.a.times(pull).plus(terms.b.times(perB))};
        };
        double variance = Math.max(heston.total(end) - heston.total(start), 1e-18);
        return new TiltedContour(exponent, heston, pull * (end - start), variance, logStrike).integrate();
    }

    /** At the log of a strike over the forward. */
    public CappedReturn at(double wanted) {
        double logStrike = Math.max(wanted, MIN_LOG_STRIKE);
        if (table.length == 0 || logStrike < lowest || logStrike > highest) {
            HestonParameters heston = function.heston();
            double exposure = heston.v0() + heston.kappa() * heston.theta() * function.time();
            return new TiltedContour(exponents, heston, exposure, variance, logStrike).integrate();
        }
        double[] waves = waves(step * logStrike, table[0].length);
        double rootOfStrike = Math.exp(logStrike / 2);
        double[] integrals = new double[table.length];
        for (int i = 0; i < table.length; i++) {
            integrals[i] = rootOfStrike * step / Math.PI * dot(table[i], waves);
        }
        double deviation = Math.sqrt(variance);
        double d1 = deviation / 2 - logStrike / deviation;
        double above = rootOfStrike * rootOfStrike * Normal.cdf(d1 - deviation);
        integrals[0] += Normal.cdf(-d1) + above;
        integrals[1] += above;
        return new CappedReturn(integrals, 4 * tolerance * rootOfStrike);
    }

    /** How far from the forward, in log strike on one side, options are worth more than the tolerance. */
    private double reach(int side) {
        double digits = -Math.log(tolerance);
        double gaussian = Math.sqrt(2 * digits * variance);
        // The moment of order 0 or 1 always exists.
        double least = 2 * digits;
        for (double order = Math.min(2 * digits / gaussian, 1e7);
                order > 0.5 && digits / order < least;
                order *= 0.75) {
            least = Math.min(least, (function.logMoment(0.5 + side * order) + digits) / order);
        }
        return Math.max(least, gaussian);
    }

    private double[][] tabulate() {
        List<Complex[]> points = new ArrayList<>();
        for (boolean isDone = false; !isDone && points.size() < MAX_POINTS; ) {
            double u = step * points.size();
            double weight = points.isEmpty() ? 0.5 : 1;
            Complex[] logs = exponents.apply(new Complex(u, -0.5));
            Complex phi = logs[0].exp();
            double q = u * u + 0.25;
            Complex[] integrands = new Complex[CappedReturn.FIRST_SENSITIVITY + logs.length - 1];
            integrands[0] = phi.plus(-Math.exp(-variance * q / 2)).times(weight / q);
            integrands[1] = integrands[0].times(new Complex(0.5, -u));
            integrands[2] = phi.times(weight);
            for (int i = 1; i < logs.length; i++) {
                integrands[CappedReturn.FIRST_SENSITIVITY + i - 1] =
                        phi.times(logs[i]).times(weight / q);
            }
            points.add(integrands);
            isDone = isNegligible(u, phi.squaredSize());
        }
        double[][] columns = new double[points.get(0).length][2 * points.size()];
        for (int j = 0; j < points.size(); j++) {
            for (int i = 0; i < columns.length; i++) {
                columns[i][2 * j] = points.get(j)[i].re();
                columns[i][2 * j + 1] = points.get(j)[i].im();
            }
        }
        return columns;
    }

    /** Whether the integrals may stop at {@code u}, where the characteristic function has this squared size. */
    private boolean isNegligible(double u, double squaredSize) {
        double allowed = tolerance * Math.min(u, 30);
        return squaredSize < allowed * allowed && Math.exp(-variance * u * u / 2) < allowed;
    }

    /** The cosine and sine of each multiple of an angle. */
    private static double[] waves(double angle, int length) {
        double[] waves = new double[length];
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double re = 1;
        double im = 0;
        for (int j = 0; j < length; j += 2) {
            waves[j] = re;
            waves[j + 1] = im;
            double next = re * cos - im * sin;
            im = re * sin + im * cos;
            re = next;
        }
        return waves;
    }

    private static double dot(double[] integrand, double[] waves) {
        double real = 0;
        double imaginary = 0;
        for (int j = 0; j < waves.length; j += 2) {
            real += integrand[j] * waves[j];
            imaginary += integrand[j + 1] * waves[j + 1];
        }
        return real + imaginary;
    }
}
