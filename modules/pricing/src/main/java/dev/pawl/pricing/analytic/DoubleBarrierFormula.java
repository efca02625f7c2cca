package dev.pawl.pricing.analytic;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Model;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Double knock-outs and touches by the method of images: the series of Kunitomo and Ikeda (1992) for flat barriers, and the same images in the first-passage density for a payment at the hit.
 */
final class DoubleBarrierFormula implements ClosedForm<DoubleKnockOut> {
    /** Images that are further than this many standard deviations add nothing. */
    private static final double REACH = 9;

    private static final int MAX_IMAGES = 2_000;

    /** Less vol than this is taken to be this much, as a standard deviation. */
    private static final double MIN_DEVIATION = 1e-6;

    @Override
    public Optional<String> refusal(DoubleKnockOut claim, Model model) {
        double t = model.years(claim.expiry());
        return ClosedForm.unlessFlat(model, t)
                .or(() -> images(claim, Math.sqrt(model.variance(t)), model.growth(t)) > MAX_IMAGES
                        ? Optional.of("has no usable series for barriers so close")
                        : Optional.empty());
    }

    @Override
    public boolean isDiscounted(DoubleKnockOut claim, double spot) {
        return !claim.isHitBy(spot);
    }

    @Override
    public UnaryOperator<Dual> formula(DoubleKnockOut claim, DualModel curves) {
        double t = curves.years(claim.expiry());
        Dual growth = curves.growth(t);
        Dual deviation = curves.deviation(t).value() < MIN_DEVIATION ? Dual.of(MIN_DEVIATION) : curves.deviation(t);
        Dual drift = growth.minus(deviation.squared().times(0.5));
        int images = (int) images(claim, deviation.value(), growth.value());
        Right right = claim.right();
        double strike = Math.max(claim.lower(), Math.min(claim.strike(), claim.upper()));
        return spot -> {
            if (claim.isHitBy(spot.value())) {
                return Dual.of(claim.atHit());
            }
            UnaryOperator<Dual> log = level -> level.over(spot).log();
            Corridor cash = new Corridor(
                    log.apply(Dual.of(claim.lower())), log.apply(Dual.of(claim.upper())), drift, deviation, images);
            Dual expected = claim.atExpiry() == 0
                    ? Dual.ZERO
                    : cash.survival(cash.low, cash.high).times(claim.atExpiry());
            if (right != null) {
                Dual from = right == Right.CALL ? log.apply(Dual.of(strike)) : cash.low;
                Dual to = right == Right.CALL ? cash.high : log.apply(Dual.of(strike));
                Corridor share = new Corridor(cash.low, cash.high, drift.plus(deviation.squared()), deviation, images);
                expected = expected.plus(spot.times(growth.exp())
                        .times(share.survival(from, to))
                        .minus(cash.survival(from, to).times(claim.strike()))
                        .times(right.sign())
                        .notNegative());
            }
            Dual price = expected.times(curves.discount(t));
            if (claim.atHit() == 0) {
                return price;
            }
            Corridor mirrored =
                    new Corridor(cash.high.negated(), cash.low.negated(), drift.negated(), deviation, images);
            return price.plus(cash.paidAtUpper(curves.accrued(t))
                    .plus(mirrored.paidAtUpper(curves.accrued(t)))
                    .times(claim.atHit()));
        };
    }

    private static double images(DoubleKnockOut claim, double deviation, double growth) {
        return Math.ceil((REACH * deviation + deviation * deviation + Math.abs(growth))
                        / (2 * Math.log(claim.upper() / claim.lower())))
                + 1;
    }

    /** A Brownian motion from zero between two barriers, with its mean and standard deviation at expiry. */
    private record Corridor(Dual low, Dual high, Dual drift, Dual deviation, int images) {
        /** The probability of touching neither, and ending between two levels. */
        Dual survival(Dual from, Dual to) {
            Dual sum = Dual.ZERO;
            for (int n = -images; n <= images; n++) {
                Dual shift = high.minus(low).times(2.0 * n);
                sum = sum.plus(image(shift, from, to)).minus(image(shift.plus(high.times(2)), from, to));
            }
            return sum.notNegative();
        }

        /** The value of 1 paid at the upper barrier, if that is touched first and by expiry. */
        Dual paidAtUpper(Dual accrued) {
            // Under a drift towards the barrier no term is large. The other drift differs by a change of measure.
            Dual towards = drift.value() < 0 ? drift.negated() : drift;
            Dual sum = Dual.ZERO;
            for (int n = -images; n <= images; n++) {
                Dual signed = high.plus(high.minus(low).times(2.0 * n));
                Dual distance = n < 0 ? signed.negated() : signed;
                Dual weight = drift.times(high)
                        .minus(towards.times(distance))
                        .over(deviation.squared())
                        .exp();
                if (weight.value() > 0) {
                    sum = sum.plus(new FirstPassage(distance, towards, deviation)
                            .paidAtTouch(accrued)
                            .times(weight)
                            .times(n < 0 ? -1 : 1));
                }
            }
            return sum;
        }

        /** The mass between two levels of the image that starts at {@code source}. It is taken from the nearer tail, with its weight, so that low vols do not overflow. */
        private Dual image(Dual source, Dual from, Dual to) {
            Dual logWeight = drift.times(source).over(deviation.squared());
            Dual lower = from.minus(source).minus(drift).over(deviation);
            Dual upper = to.minus(source).minus(drift).over(deviation);
            return lower.value() > 0
                    ? tail(lower, logWeight).minus(tail(upper, logWeight))
                    : tail(upper.negated(), logWeight).minus(tail(lower.negated(), logWeight));
        }

        private static Dual tail(Dual score, Dual logWeight) {
            return score.value() < 0
                    ? logWeight.exp().times(score.negated().cdf())
                    : logWeight
                            .minus(score.squared().times(0.5))
                            .exp()
                            .times(score.millsRatio())
                            .times(Normal.pdf(0));
        }
    }
}
