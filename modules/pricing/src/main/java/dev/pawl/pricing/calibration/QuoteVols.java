package dev.pawl.pricing.calibration;

import dev.pawl.domain.Limits;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.Roots;
import dev.pawl.pricing.model.Model;
import java.util.function.DoubleUnaryOperator;

/**
 * Converts between the prices of one expiry's options and Black vols of the forward. An American is the European plus an
 * early-exercise premium, taken as the difference of the two on one binomial tree (Cox, Ross and Rubinstein, 1979), in
 * which the tree's own error cancels. The tree is of the forward, so that it fits every strike and
 * vol, and the thousands in a chain cost microseconds each.
 */
final class QuoteVols {
    /** Higher vols are taken for bad prices. */
    static final double HIGHEST = Limits.VOL;

    private static final int STEPS = 64;
    private static final double TOLERANCE = 1e-6;

    private final double forward;
    private final double discount;
    private final double rootYears;
    private final boolean isAmerican;

    /** At each step, the spot is {@code scale} times the forward to expiry, plus {@code dividends} still to come. */
    private final double[] scale = new double[STEPS + 1];

    private final double[] dividends = new double[STEPS + 1];
    private final double[] discounts = new double[STEPS + 1];

    QuoteVols(Model carry, double years, ExerciseStyle exercise) {
        forward = carry.forward(years);
        discount = carry.discount(years);
        rootYears = Math.sqrt(years);
        isAmerican = exercise == ExerciseStyle.AMERICAN;
        double atExpiry = Math.exp(carry.growth(years)) * carry.retained(years);
        for (int step = 0; isAmerican && step <= STEPS; step++) {
            double time = years * step / STEPS;
            scale[step] = Math.exp(carry.growth(time)) * carry.retained(time) / atExpiry;
            dividends[step] = carry.forward(time) - scale[step] * forward;
            discounts[step] = carry.discount(time);
        }
    }

    double forward() {
        return forward;
    }

    double discount() {
        return discount;
    }

    /** The vol that gives a price: zero if none is low enough, and infinite if none is high enough. */
    double vol(Right right, double strike, double price) {
        double european = europeanVol(right, strike, price);
        if (!isAmerican
                || european == 0
                || european > HIGHEST
                || premium(right, strike, european) <= TOLERANCE * price) {
            return european;
        }
        DoubleUnaryOperator excess = vol -> european(right, strike, vol) + premium(right, strike, vol) - price;
        double high = european;
        for (double low : new double[] {0.9 * european, 0.5 * european, 0.05 * european}) {
            if (excess.applyAsDouble(low) < 0) {
                return Roots.between(excess, low, high, TOLERANCE);
            }
            high = low;
        }
        return 0;
    }

    /** The same for a European, whatever the chain's style. */
    double europeanVol(Right right, double strike, double price) {
        if (price <= european(right, strike, 0)) {
            return 0;
        }
        if (price >= european(right, strike, HIGHEST)) {
            return Double.POSITIVE_INFINITY;
        }
        return Roots.between(vol -> european(right, strike, vol) - price, 0, HIGHEST, TOLERANCE / 100);
    }

    /** What the right to exercise early is worth. */
    double premium(Right right, double strike, double vol) {
        double up = Math.exp(vol * rootYears / Math.sqrt(STEPS));
        double chance = 1 / (1 + up);
        double[] levels = new double[STEPS + 1];
        double[] american = new double[STEPS + 1];
        for (int node = 0; node <= STEPS; node++) {
            levels[node] = node == 0 ? forward * Math.pow(up, -STEPS) : levels[node - 1] * up * up;
            american[node] = discount * right.intrinsic(levels[node], strike);
        }
        double[] european = american.clone();
        double shift = 1;
        for (int step = STEPS - 1; step >= 0; step--) {
            shift *= up;
            double slope = right.sign() * discounts[step] * scale[step] * shift;
            double offset = right.sign() * discounts[step] * (dividends[step] - strike);
            for (int node = 0; node <= step; node++) {
                double held = american[node] + chance * (american[node + 1] - american[node]);
                double exercised = slope * levels[node] + offset;
                american[node] = held > exercised ? held : exercised;
                european[node] += chance * (european[node + 1] - european[node]);
            }
        }
        return american[0] - european[0];
    }

    private double european(Right right, double strike, double vol) {
        return discount * Black.price(right.sign(), forward, strike, vol * rootYears);
    }
}
