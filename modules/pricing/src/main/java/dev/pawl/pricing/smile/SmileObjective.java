package dev.pawl.pricing.smile;

import dev.pawl.pricing.smile.SplineBasis.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * What one expiry's spline is fitted to: its quotes, smoothness, and straight wings that do not fall. Moneyness is in
 * at-the-money standard deviations, and variance in units of the at-the-money one, so every expiry takes the same weights.
 */
final class SmileObjective {
    /** Knots are this far apart at the money, and twice as far at {@code WING} times the root of three. */
    private static final double KNOT_SPACING = 0.25;

    private static final double WING = 2;

    /** So few quotes cannot tell noise from shape. They are taken as exact, and get two knots each if they are close. */
    private static final int FEW = 24;

    private static final double CLOSEST_KNOTS = 0.08;

    /** The knots reach at least so far, and one and a half times as far as the quotes. */
    private static final double MIN_REACH = 5;

    /** Quotes further out are worth nothing in double precision. */
    private static final double MAX_REACH = 40;

    /** The weight of the squared third derivative, against squared misses that are each in units of their tolerance. */
    private static final double ROUGHNESS = 30;

    /** Beyond the quotes, curvature and any fall in variance die out over about this distance. */
    private static final double STRAIGHTENING = 0.5;

    /** The tolerance of a single price with no noise, as a share of its variance: half a basis point on a vol of 25%. */
    private static final double PRECISION = 4e-4;

    /** A miss beyond this share of the half spread takes {@code OUTSIDE_WEIGHT} as well. */
    private static final double INSIDE = 0.75;

    private static final double OUTSIDE_WEIGHT = 1000;

    /** How many quotes on either side tell a quote's noise. */
    private static final int NEIGHBOURS = 6;

    final double time;

    /** The at-the-money total variance, and its root. */
    final double unit;

    final double deviation;
    final boolean hasSpreads;
    final SplineBasis basis;

    /** The knots, the points midway between them, and three more on each wing. */
    final List<Stencil> checks = new ArrayList<>();

    private final double[] knots;
    private final List<Target> targets = new ArrayList<>();

    /** Combinations of the coefficients that are to be zero, and outward slopes that are not to be negative. */
    private final List<Penalty> smoothness = new ArrayList<>();

    private final List<Penalty> wings = new ArrayList<>();

    /** {@code trust} scales its weight, and is 1 unless it seems to be a stale quote. */
    private record Target(Stencil at, double mid, double halfSpread, double tolerance, double trust) {
        double miss(double[] coefficients) {
            return at.times(at.value(), coefficients) - mid;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // never compared, and never changed once made
    private record Penalty(double weight, Stencil at, double[] slopes) {}

    SmileObjective(SmileQuotes quotes, int offset) {
        time = quotes.time();
        deviation = Math.max(quotes.atTheMoney(), 1e-4) * Math.sqrt(time);
        unit = deviation * deviation;
        List<SmileQuotes.Point> points = quotes.points();
        hasSpreads = points.stream().anyMatch(point -> point.askVol() > point.bidVol());
        double low = Math.max(points.get(0).moneyness() / deviation, -MAX_REACH);
        double high = Math.min(points.get(points.size() - 1).moneyness() / deviation, MAX_REACH);
        double spacing = points.size() > FEW || points.size() < 3
                ? KNOT_SPACING
                : Math.max(CLOSEST_KNOTS, Math.min((high - low) / (2 * (points.size() - 1)), KNOT_SPACING));
        knots = IntStream.rangeClosed(-knotsUpTo(-low, spacing), knotsUpTo(high, spacing))
                .mapToDouble(i -> WING * Math.sinh(i * spacing / WING))
                .toArray();
        basis = new SplineBasis(knots, offset);
        for (SmileQuotes.Point point : points) {
            double x = point.moneyness() / deviation;
            double bid = point.bidVol() * point.bidVol() * time / unit;
            double ask = point.askVol() * point.askVol() * time / unit;
            if (Math.abs(x) <= MAX_REACH) {
                targets.add(new Target(
                        basis.at(x),
                        (bid + ask) / 2,
                        (ask - bid) / 2,
                        Math.max((ask - bid) / 2, PRECISION * widening(x)),
                        1));
            }
        }
        if (targets.isEmpty()) {
            targets.add(new Target(basis.at(0), 1, 0, PRECISION, 1));
        }
        layOut(targets.get(0).at.x(), targets.get(targets.size() - 1).at.x());
    }

    void addTo(NormalEquations equations, double[] coefficients) {
        for (Target target : targets) {
            double miss = target.miss(coefficients);
            double weight = target.trust / (target.tolerance * target.tolerance);
            equations.add(weight, miss, target.at.first(), target.at.value());
            double outside = Math.abs(miss) - INSIDE * target.halfSpread;
            if (target.halfSpread > 0 && outside > 0) {
                equations.add(
                        OUTSIDE_WEIGHT * weight, Math.copySign(outside, miss), target.at.first(), target.at.value());
            }
        }
        for (Penalty each : smoothness) {
            equations.add(each.weight, each.at.times(each.slopes, coefficients), each.at.first(), each.slopes);
        }
        for (Penalty each : wings) {
            double slope = each.at.times(each.slopes, coefficients);
            if (slope * each.at.x() < 0) {
                equations.add(each.weight, slope, each.at.first(), each.slopes);
            }
        }
    }

    /** Widens each single price's tolerance by the scatter of its neighbours about a first fit. Returns whether any grew much. */
    boolean allowForNoise(double[] coefficients) {
        double[] misses = targets.stream()
                .mapToDouble(target -> target.miss(coefficients))
                .toArray();
        boolean isNoisy = false;
        for (int i = 0; i < misses.length && misses.length > FEW; i++) {
            Target target = targets.get(i);
            int from = Math.max(i - NEIGHBOURS, 0);
            int to = Math.min(i + NEIGHBOURS + 1, misses.length);
            double squares = 0;
            for (int j = from; j < to && target.halfSpread == 0; j++) {
                squares += misses[j] * misses[j] / (to - from);
            }
            isNoisy |= squares > target.tolerance * target.tolerance;
            targets.set(
                    i,
                    new Target(
                            target.at,
                            target.mid,
                            target.halfSpread,
                            Math.sqrt(target.tolerance * target.tolerance + squares),
                            target.trust));
        }
        return isNoisy;
    }

    /**
     * Trusts a quote less the further the fit lies outside its spread, so that a stale one
     * does not pull its neighbours out of theirs. Returns whether any weight changed much.
     */
    boolean discountOutliers(double[] coefficients) {
        boolean hasChanged = false;
        for (int i = 0; i < targets.size(); i++) {
            Target target = targets.get(i);
            if (target.halfSpread > 0) {
                double outside = Math.max(Math.abs(target.miss(coefficients)) / target.tolerance - 1, 0);
                double trust = Math.pow(1 + outside * outside, -2);
                hasChanged |= trust > 1.2 * target.trust || target.trust > 1.2 * trust;
                targets.set(i, new Target(target.at, target.mid, target.halfSpread, target.tolerance, trust));
            }
        }
        return hasChanged;
    }

    SmileSpline spline(double[] coefficients) {
        return new SmileSpline(
                time,
                Arrays.stream(knots).map(x -> x * deviation).toArray(),
                Arrays.stream(knots)
                        .mapToObj(basis::at)
                        .mapToDouble(at -> unit * at.times(at.value(), coefficients))
                        .toArray());
    }

    /** How the spacing of knots, squared, grows away from the money. */
    static double widening(double x) {
        return 1 + x * x / (WING * WING);
    }

    private static int knotsUpTo(double quoted, double spacing) {
        return (int) Math.ceil(FastMath.asinh(Math.max(1.5 * quoted, MIN_REACH) / WING) * WING / spacing);
    }

    private void layOut(double lowest, double highest) {
        int last = knots.length - 1;
        checks.addAll(List.of(basis.at(30 * knots[0]), basis.at(3 * knots[0]), basis.at(1.5 * knots[0])));
        for (int i = 0; i < last; i++) {
            double width = knots[i + 1] - knots[i];
            Stencil start = basis.at(knots[i]);
            Stencil middle = basis.at(knots[i] + width / 2);
            checks.addAll(List.of(start, middle));
            double[] third = new double[4];
            Arrays.setAll(third, j -> (middle.curvature()[j] - start.curvature()[j]) * 2 / width);
            double weight = ROUGHNESS * width * widening(middle.x());
            smoothness.add(new Penalty(weight, middle, third));
            // Shares of the cell, so that the fit is continuous in the quotes' moneyness.
            double below = Math.max(0, Math.min((lowest - knots[i]) / width, 1));
            double above = Math.max(0, Math.min((knots[i + 1] - highest) / width, 1));
            double perLength = 1 / (STRAIGHTENING * STRAIGHTENING);
            if (below + above > 0) {
                smoothness.add(new Penalty((below + above) * weight * perLength, middle, middle.curvature()));
                wings.add(new Penalty(
                        (middle.x() < 0 ? below : above) * weight * perLength * perLength, middle, middle.slope()));
            }
            // With a lone quote nothing else sets the slope.
            smoothness.add(new Penalty(1e-3 * width, middle, middle.slope()));
        }
        checks.addAll(List.of(
                basis.at(knots[last]),
                basis.at(1.5 * knots[last]),
                basis.at(3 * knots[last]),
                basis.at(30 * knots[last])));
        for (Stencil end : List.of(basis.at(knots[0]), basis.at(knots[last]))) {
            smoothness.add(new Penalty(1e9, end, end.curvature()));
        }
    }
}
