package dev.pawl.pricing.smile;

import dev.pawl.pricing.smile.SplineBasis.Stencil;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conditions under which one expiry's spline has no arbitrage, as penalties: a positive density, and more variance
 * than the expiry before at every moneyness. Units are those of {@link SmileObjective}.
 */
final class ArbitrageBounds {
    /** The least density, over the lognormal one. Half of it counts as met, and so for the next bound. */
    private static final double MIN_DENSITY_RATIO = 0.03;

    /** The least forward variance, as a share of the at-the-money implied one. */
    private static final double MIN_FORWARD_SHARE = 0.02;

    /** Where no quote objects, the two are kept above these, so that local vol is neither wild nor near zero. */
    private static final double USUAL_DENSITY_RATIO = 0.15;

    private static final double USUAL_FORWARD_SHARE = 0.25;

    /** A change in variance from knot to knot moves the density about thirty times as much. */
    private static final double CALENDAR_WEIGHT = 1000;

    /** Spreads leave room, so there the usual forward share counts for more than nearness to the mids. */
    private static final double SPREAD_WEIGHT = 300;

    private static final int GAP_POINTS = 6;

    private final SmileObjective smile;
    private final @Nullable SmileObjective earlier;

    /** The share of its time that lies after the expiry before, and that expiry's unit over its own. */
    private final double span;

    private final double scale;
    private final List<Pair> pairs = new ArrayList<>();
    private final double[] slopes = new double[4];

    /** One moneyness on this expiry and on the one before. */
    private record Pair(Stencil own, @Nullable Stencil earlier) {}

    ArbitrageBounds(SmileObjective smile, @Nullable SmileObjective earlier) {
        this.smile = smile;
        this.earlier = earlier;
        span = earlier == null ? 1 : 1 - earlier.time / smile.time;
        scale = earlier == null ? 0 : earlier.unit / smile.unit;
        smile.checks.forEach(this::watch);
    }

    /** Also watches the worst point between each two of its own at which there is arbitrage, and returns whether there is any. */
    boolean watchGaps(double[] coefficients) {
        SmileSpline own = smile.spline(coefficients);
        SmileSpline before = earlier == null ? null : earlier.spline(coefficients);
        int watched = pairs.size();
        for (int i = 1; i < smile.checks.size(); i++) {
            double from = smile.checks.get(i - 1).x();
            double step = (smile.checks.get(i).x() - from) / GAP_POINTS;
            double worst = 0.25;
            double at = Double.NaN;
            for (int j = 1; j < GAP_POINTS; j++) {
                double moneyness = (from + j * step) * smile.deviation;
                TotalVariance variance = own.at(moneyness);
                double gain = (variance.value()
                                - (before == null ? 0 : before.at(moneyness).value()))
                        / smile.unit;
                double room = Math.min(
                        variance.densityRatio(moneyness) / MIN_DENSITY_RATIO, gain / (MIN_FORWARD_SHARE * span));
                at = room < worst ? from + j * step : at;
                worst = Math.min(room, worst);
            }
            if (!Double.isNaN(at)) {
                watch(smile.basis.at(at));
            }
        }
        return pairs.size() > watched;
    }

    /** Adds the penalties at this {@code stiffness}, and returns whether every bound is met. */
    boolean addTo(NormalEquations equations, double[] coefficients, double stiffness) {
        boolean isMet = true;
        for (Pair pair : pairs) {
            isMet &= addButterfly(equations, coefficients, stiffness, pair.own);
            Stencil before = pair.earlier;
            double gain = pair.own.times(pair.own.value(), coefficients)
                    - (before == null ? 0 : scale * before.times(before.value(), coefficients));
            double least = MIN_FORWARD_SHARE * span * (1 + Math.abs(pair.own.x()) / 10);
            double fading = 1 / SmileObjective.widening(pair.own.x());
            addCalendar(
                    equations,
                    pair,
                    (smile.hasSpreads ? SPREAD_WEIGHT : 1) * fading / span,
                    gain - USUAL_FORWARD_SHARE * span);
            addCalendar(equations, pair, fading * CALENDAR_WEIGHT * stiffness, gain - least);
            isMet &= gain >= MIN_FORWARD_SHARE * span / 2;
        }
        return isMet;
    }

    private void watch(Stencil own) {
        pairs.add(new Pair(
                own, earlier == null ? null : earlier.basis.at(own.x() * smile.deviation / earlier.deviation)));
    }

    private boolean addButterfly(NormalEquations equations, double[] coefficients, double stiffness, Stencil at) {
        double value = Math.max(at.times(at.value(), coefficients), MIN_FORWARD_SHARE / 2);
        double slope = at.times(at.slope(), coefficients);
        double ratio = new TotalVariance(
                        smile.unit * value, smile.deviation * slope, at.times(at.curvature(), coefficients))
                .densityRatio(at.x() * smile.deviation);
        if (ratio < USUAL_DENSITY_RATIO) {
            double tilt = 1 - at.x() * slope / (2 * value);
            double byValue = slope * (tilt * at.x() + slope / 4) / (value * value);
            double bySlope = -(tilt * at.x() + slope / 2) / value - smile.unit * slope / 8;
            for (int i = 0; i < slopes.length; i++) {
                slopes[i] = byValue * at.value()[i] + bySlope * at.slope()[i] + at.curvature()[i] / 2;
            }
            equations.add(10, ratio - USUAL_DENSITY_RATIO, at.first(), slopes);
            if (ratio < MIN_DENSITY_RATIO) {
                equations.add(stiffness, ratio - MIN_DENSITY_RATIO, at.first(), slopes);
            }
        }
        return ratio >= MIN_DENSITY_RATIO / 2;
    }

    private void addCalendar(NormalEquations equations, Pair pair, double weight, double excess) {
        if (excess < 0 && pair.earlier == null) {
            equations.add(weight, excess, pair.own.first(), pair.own.value());
        } else if (excess < 0 && pair.earlier != null) {
            equations.addDifference(
                    weight,
                    excess,
                    pair.own.first(),
                    pair.own.value(),
                    scale,
                    pair.earlier.first(),
                    pair.earlier.value());
        }
    }
}
