package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.SpotDistribution;

/**
 * A spot under cash dividends, as a function of one standard normal z: a lognormal less a constant, plus a small
 * residual He3(z) (third + fourth z), where He3 is the Hermite polynomial. It has the mean of the true spot, and its
 * quantiles at five points.
 *
 * @param scale the mean of the lognormal
 * @param deviation that of the lognormal's log
 */
record ShiftedLognormal(double scale, double deviation, double shift, double third, double fourth) {
    /** The roots of He3, and the outer roots of He5. */
    private static final double INNER = Math.sqrt(3);

    private static final double OUTER = Math.sqrt(5 + Math.sqrt(10));

    /** The residual stays as it is beyond so many deviations. */
    private static final double REACH = 4.5;

    static ShiftedLognormal of(Model model, double t) {
        if (!model.hasCashDividends(t)) {
            return new ShiftedLognormal(model.forward(t), Math.sqrt(model.variance(t)), 0, 0, 0);
        }
        SpotDistribution spot = SpotDistribution.of(model, model.spot(), 0, t);
        double median = spot.quantile(0);
        double rise = spot.quantile(INNER) - median;
        double ratio = rise / (median - spot.quantile(-INNER));
        double deviation = Math.log(ratio) / INNER;
        double level = rise / (ratio - 1);
        double above = spot.quantile(OUTER) - median - level * Math.expm1(deviation * OUTER);
        double below = spot.quantile(-OUTER) - median - level * Math.expm1(-deviation * OUTER);
        double hermite = OUTER * (OUTER * OUTER - 3);
        double scale = level * Math.exp(deviation * deviation / 2);
        return new ShiftedLognormal(
                scale,
                deviation,
                scale - spot.mean(),
                (above - below) / (2 * hermite),
                (above + below) / (2 * hermite * OUTER));
    }

    double mean() {
        return scale - shift;
    }

    double quantile(double z) {
        return scale * Math.exp(deviation * (z - deviation / 2)) - shift + residual(z);
    }

    /** The z at which the spot is {@code level}. */
    double score(double level) {
        double rough = lognormalScore(level);
        return shift == 0 ? rough : lognormalScore(level - residual(rough));
    }

    /** The expected residual on the event that a standard normal, with this correlation to z, exceeds {@code limit}. */
    double residualAbove(double limit, double correlation) {
        double second = limit * limit - 1;
        double terms =
                3 * fourth * limit + correlation * (third * second + correlation * fourth * limit * (second - 2));
        return Normal.pdf(limit) * correlation * correlation * terms;
    }

    private double residual(double z) {
        double held = Math.max(-REACH, Math.min(z, REACH));
        return held * (held * held - 3) * (third + fourth * held);
    }

    private double lognormalScore(double level) {
        return Math.log(Math.max((level + shift) / scale, Double.MIN_NORMAL)) / deviation + deviation / 2;
    }
}
