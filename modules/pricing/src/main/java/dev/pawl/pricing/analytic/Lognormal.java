package dev.pawl.pricing.analytic;

import dev.pawl.pricing.math.Normal;

/** A lognormal variable, given by its mean and the standard deviation of its log. Expectations are undiscounted. */
record Lognormal(Dual mean, Dual deviation) {
    /** A deviation below this moves no price, and is taken as none. */
    static final double NEGLIGIBLE = 1e-13;

    private static final double CERTAIN = 1e3;
    private static final double TAIL = 3;

    /** Black's formula; {@code sign} is 1 for a call and -1 for a put. */
    Dual option(int sign, Dual strike) {
        Dual score = score(strike);
        Dual half = deviation.times(0.5);
        Dual received = mean.times(score.plus(half).times(sign).cdf());
        Dual given = strike.times(score.minus(half).times(sign).cdf());
        Dual price = received.minus(given).times(sign);
        double away = -sign * score.value();
        if (away - half.value() > TAIL && away < CERTAIN) {
            // Far out of the money the two terms nearly cancel. They share a density, which is better taken out first.
            double density = mean.value() * Normal.pdf(score.value() + half.value());
            return price.withValue(
                    density * (Normal.millsRatio(away - half.value()) - Normal.millsRatio(away + half.value())));
        }
        return price.notNegative();
    }

    Dual option(int sign, double strike) {
        return option(sign, Dual.of(strike));
    }

    /**
     * The normal score of ending above {@code level}, when outcomes are weighted by the variable to {@code power}:
     * Black's d2 for power 0, and d1 for power 1.
     */
    Dual above(double level, int power) {
        return score(Dual.of(level)).plus(deviation.times(power - 0.5));
    }

    boolean isCertain() {
        return deviation.value() < NEGLIGIBLE;
    }

    private Dual score(Dual level) {
        if (isCertain() || level.value() <= 0 || mean.value() <= 0 || Double.isInfinite(level.value())) {
            return Dual.of(CERTAIN * Math.signum(mean.value() - level.value()));
        }
        return mean.over(level).log().over(deviation);
    }
}
