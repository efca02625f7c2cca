package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.math.PriceAndGreeks;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link ChebyshevProxy}, polynomials that stand in for a pricer over one cell: a range of spots and a span of
 * time. It runs the pricer at each end of the span, and returns the proxy or, if that is out of tolerance, why.
 *
 * <p>In spot it interpolates at Chebyshev nodes, and is checked at the edges and the middle, where such a fit is worst.
 * In time the price is the Hermite cubic through the two prices and thetas. The gap between the change in price and the
 * change that the mean theta predicts measures what a cubic price and linear Greeks leave out.
 */
final class ChebyshevFitter {
    private static final int NODES = ChebyshevProxy.PRICE_TERMS;

    private static final double[] POINTS = SliceSamples.POINTS;
    private static final double[][] PRICE_WEIGHTS = weights(ChebyshevProxy.PRICE_TERMS);
    private static final double[][] GREEK_WEIGHTS = weights(ChebyshevProxy.GREEK_TERMS);

    /** In years. A proxy is read at a double of seconds since the epoch, which is good to half a microsecond. */
    private static final double CLOCK_ROUNDING = 5e-7 / (365 * 86_400);

    /** The finite-difference step in {@link #bendsInTime}, as a share of the cell's half-width. */
    private static final double BEND_STEP = 0.25;

    private final SolveCache.Problem start;
    private final SolveCache.Problem end;
    private final double low;
    private final double high;
    private final double middle;
    private final double years;
    private final double size;
    private final boolean reachesDate;

    ChebyshevFitter(NormalisedClaim normalised, SolveCache.Region region) {
        start = region.start();
        end = region.end();
        low = region.low();
        high = region.high();
        reachesDate = region.reachesDate();
        middle = (low + high) / 2;
        years = Years.between(start.model().now(), end.model().now());
        size = normalised.claim().size(middle);
    }

    FitResult fit(SolveCache solves) {
        SliceSamples early = solves.sample(start, low, high);
        SliceSamples late = solves.sample(end, low, high);
        Boundary first = early.boundary;
        Boundary last = late.boundary;
        FitResult.Miss crossed = crossing(first, last);
        if (crossed != null) {
            return crossed;
        }
        PriceAndGreeks[] before = early.measures;
        PriceAndGreeks[] after = late.measures;
        double[] coefficients = coefficients(before, after);
        ChebyshevProxy trial = new ChebyshevProxy(coefficients, 0, null, null);
        FitTolerance tolerance = FitTolerance.of(start, middle, size, before);
        PriceAndGreeks allowed = tolerance.error();
        double endError = spotError(trial, 1, after, allowed);
        double spotError = Math.max(endError, spotError(trial, 0, before, allowed));
        if (!Double.isFinite(spotError)) {
            return Double.isFinite(endError) ? FitResult.Miss.SPOT : FitResult.Miss.KINK;
        }
        if (bendsInTime(trial, allowed)) {
            return FitResult.Miss.TIME;
        }
        double gap = 0;
        double least = 0;
        double fastest = 0;
        for (int point = 0; point < POINTS.length; point++) {
            if (!agree(before[point], after[point], tolerance.drift())) {
                return FitResult.Miss.TIME;
            }
            double expected = years * (before[point].theta() + after[point].theta()) / 2;
            gap = Math.max(gap, Math.abs(after[point].price() - before[point].price() - expected));
            least = Math.min(least, Math.min(before[point].price(), after[point].price()));
            fastest = Math.max(fastest, Math.max(Math.abs(before[point].theta()), Math.abs(after[point].theta())));
        }
        // The gap is the size of the cubic term; the next term is smaller by a factor of 32 or more. A linear theta is
        // off by 1.5 gaps over the span, once the engine's own noise between solves is allowed for. In a cell that
        // reaches a date, though, the effect of a barrier or strike outside the cell decays faster than any power of
        // time.
        double timeError = gap / (reachesDate ? 2 : 16);
        if (!(timeError <= allowed.price() && 1.5 * (gap - allowed.price()) <= allowed.theta() * years)) {
            return FitResult.Miss.TIME;
        }
        double error = Math.max(early.error, late.error) + spotError + timeError + fastest * CLOCK_ROUNDING;
        coefficients[ChebyshevProxy.FLOOR] =
                least < -allowed.price() || start.claim().canBeNegative() ? Double.NEGATIVE_INFINITY : 0;
        return Double.isFinite(error) ? new ChebyshevProxy(coefficients, error, first, last) : FitResult.Miss.SPOT;
    }

    /** The worst error in price at one end's checks; infinite if a price or a Greek is out of tolerance there. */
    private static double spotError(ChebyshevProxy trial, double end, PriceAndGreeks[] exact, PriceAndGreeks allowed) {
        double worst = 0;
        for (int point = NODES; point < POINTS.length; point++) {
            PriceAndGreeks fitted = trial.at(POINTS[point], end);
            if (!agree(fitted, exact[point], allowed)) {
                return Double.POSITIVE_INFINITY;
            }
            worst = Math.max(worst, Math.abs(fitted.price() - exact[point].price()));
        }
        return worst;
    }

    /**
     * Whether delta or gamma is too far from linear in time, which can happen even if its two ends agree. At mid-span
     * the price is off its chord by an eighth of the span times the fall in theta; delta and gamma are off theirs by
     * the spot derivatives of that.
     */
    private boolean bendsInTime(ChebyshevProxy trial, PriceAndGreeks allowed) {
        DoubleUnaryOperator bend =
                u -> years / 8 * (trial.at(u, 0).theta() - trial.at(u, 1).theta());
        double step = BEND_STEP * (high - low) / 2;
        double below = bend.applyAsDouble(-1);
        double here = bend.applyAsDouble(BEND_STEP - 1);
        for (double u = 2 * BEND_STEP - 1; u <= 1; u += BEND_STEP) {
            double above = bend.applyAsDouble(u);
            // Delta is allowed a quarter of its tolerance across spots, which leaves room for a half here.
            if (Math.abs(above - below) / (2 * step) > 2 * allowed.delta()
                    || Math.abs(above - 2 * here + below) / (step * step) > allowed.gamma()) {
                return true;
            }
            below = here;
            here = above;
        }
        return false;
    }

    /** Gamma jumps at an exercise boundary, which therefore must not pass through the cell. */
    private FitResult.@Nullable Miss crossing(@Nullable Boundary first, @Nullable Boundary last) {
        if (first == null || last == null) {
            return null;
        }
        double[][] paths = {{first.low(), last.low()}, {first.high(), last.high()}};
        for (double[] path : paths) {
            double from = Math.min(path[0], path[1]);
            double to = Math.max(path[0], path[1]);
            if (from != to && (from == 0 || Double.isInfinite(to))) {
                return FitResult.Miss.TIME;
            }
            if (start.claim().stopsAnyTime() && from <= high && to >= low) {
                return to - from > (high - low) / 2 ? FitResult.Miss.TIME : FitResult.Miss.SPOT;
            }
        }
        return null;
    }

    private double[] coefficients(PriceAndGreeks[] before, PriceAndGreeks[] after) {
        double[] c = new double[ChebyshevProxy.LENGTH];
        c[ChebyshevProxy.FLOOR] = Double.NEGATIVE_INFINITY;
        IntToDoubleFunction rise = node -> after[node].price() - before[node].price();
        IntToDoubleFunction first = node -> years * before[node].theta();
        IntToDoubleFunction last = node -> years * after[node].theta();
        int at = fill(c, 0, PRICE_WEIGHTS, node -> before[node].price());
        at = fill(c, at, PRICE_WEIGHTS, first);
        at = fill(
                c,
                at,
                PRICE_WEIGHTS,
                node -> 3 * rise.applyAsDouble(node) - 2 * first.applyAsDouble(node) - last.applyAsDouble(node));
        at = fill(
                c,
                at,
                PRICE_WEIGHTS,
                node -> first.applyAsDouble(node) + last.applyAsDouble(node) - 2 * rise.applyAsDouble(node));
        for (ToDoubleFunction<PriceAndGreeks> greek : List.<ToDoubleFunction<PriceAndGreeks>>of(
                PriceAndGreeks::delta,
                PriceAndGreeks::gamma,
                PriceAndGreeks::vega,
                PriceAndGreeks::theta,
                PriceAndGreeks::rho)) {
            at = fill(c, at, GREEK_WEIGHTS, node -> greek.applyAsDouble(before[node]));
            at = fill(
                    c, at, GREEK_WEIGHTS, node -> greek.applyAsDouble(after[node]) - greek.applyAsDouble(before[node]));
        }
        return c;
    }

    /** Writes one polynomial, and returns where the next goes. Working from the first value keeps a constant exact. */
    private static int fill(double[] c, int at, double[][] weights, IntToDoubleFunction values) {
        double base = values.applyAsDouble(0);
        for (int node = 1; node < NODES; node++) {
            double value = values.applyAsDouble(node) - base;
            for (int power = 0; power < weights[node].length; power++) {
                c[at + power] += weights[node][power] * value;
            }
        }
        c[at] += base;
        return at + weights[0].length;
    }

    private static boolean agree(PriceAndGreeks fitted, PriceAndGreeks exact, PriceAndGreeks allowed) {
        return Math.abs(fitted.price() - exact.price()) <= allowed.price()
                && Math.abs(fitted.delta() - exact.delta()) <= allowed.delta()
                && Math.abs(fitted.gamma() - exact.gamma()) <= allowed.gamma()
                && Math.abs(fitted.vega() - exact.vega()) <= allowed.vega()
                && Math.abs(fitted.theta() - exact.theta()) <= allowed.theta()
                && Math.abs(fitted.rho() - exact.rho()) <= allowed.rho();
    }

    /** The weight of each node's value in each power of u, for a Chebyshev series truncated to {@code terms} terms. */
    private static double[][] weights(int terms) {
        double[][] chebyshev = new double[terms][terms];
        chebyshev[0][0] = 1;
        chebyshev[1][1] = 1;
        for (int n = 2; n < terms; n++) {
            for (int power = 0; power <= n; power++) {
                chebyshev[n][power] = (power > 0 ? 2 * chebyshev[n - 1][power - 1] : 0) - chebyshev[n - 2][power];
            }
        }
        double[][] weights = new double[NODES][terms];
        for (int node = 0; node < NODES; node++) {
            for (int n = 0; n < terms; n++) {
                double share = (n == 0 ? 1.0 : 2.0) / NODES * StrictMath.cos(n * Math.PI * (node + 0.5) / NODES);
                for (int power = 0; power <= n; power++) {
                    weights[node][power] += share * chebyshev[n][power];
                }
            }
        }
        return weights;
    }
}
