package dev.pawl.pricing.analytic;

import dev.pawl.pricing.model.Model;
import java.util.List;

/**
 * The log return ln(1 - y) across a cash dividend, where y is the dividend over the spot just before. It is expanded
 * in the moments of y, taking that spot to be lognormal.
 *
 * @param share the expectation of y
 * @param spread the expected square of y, over its squared expectation
 * @param diffusion the variance of its period's return before it
 * @param doubt how wrong the moments of y may be, relatively, since earlier dividends bend the spot's distribution
 */
record CashJump(Dual share, Dual spread, Dual diffusion, double doubt) {
    static CashJump of(Model.Drop drop, Dual spot, Curves curves, Dual diffusion) {
        double t = drop.time();
        Dual before = curves.forward(spot, t).plus(drop.cash());
        Dual spread = curves.variance(0, t).exp();
        double leverage = spot.value() * curves.carry(0, t).value() / before.value();
        double doubt = Math.pow(spread.value(), 4 * (leverage * leverage - 1) * Math.pow(spread.value(), 2)) - 1;
        return new CashJump(spread.times(drop.cash()).over(before), spread, diffusion, doubt);
    }

    Dual mean() {
        return share.plus(moment(2).over(2))
                .plus(moment(3).over(3))
                .plus(moment(4).over(4))
                .negated();
    }

    Dual variance() {
        Dual square = moment(2).plus(moment(3)).plus(moment(4).times(11.0 / 12));
        return square.minus(mean().squared()).notNegative();
    }

    /** Its own variance, and its covariances with the period's diffusion up to it and with its earlier jumps. */
    Dual varianceAdded(List<CashJump> earlier) {
        Dual sum = variance()
                .plus(diffusion.times(share.plus(moment(2)).plus(moment(3))).times(2));
        for (CashJump jump : earlier) {
            // An earlier jump moves with this one, and also gears it to the diffusion that came before both.
            sum = sum.plus(share.times(jump.share)
                    .times(jump.spread.minus(1).plus(jump.diffusion))
                    .times(2));
        }
        return sum;
    }

    /** A bound on the error in the expected square of a return whose other parts come to {@code rest}. */
    double error(double rest) {
        return 2 * moment(5).value()
                + 4 * rest * moment(4).value()
                + doubt * (moment(2).value() + rest * share.value());
    }

    private Dual moment(int order) {
        return share.log()
                .times(order)
                .plus(spread.log().times(order * (order - 1) / 2.0))
                .exp();
    }
}
