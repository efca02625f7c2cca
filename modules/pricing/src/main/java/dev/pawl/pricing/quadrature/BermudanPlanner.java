package dev.pawl.pricing.quadrature;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.model.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Bermudans: on each date, the greater of exercising and holding on. */
final class BermudanPlanner implements Planner<Bermudan> {
    /** How far into the money the boundary is sought, in log terms, beyond three deviations. */
    private static final double SEARCH = 4;

    private static final double SEARCH_WORK = 2e8;

    @Override
    public Plan plan(Bermudan option, Model model, Grid grid) {
        return withDates(new SpotWalk(model, grid, option.horizon()), option.right(), option.strikes())
                .plan();
    }

    /** The boundary may lie far from the spot, so it has a walk of its own that starts at the next date. */
    @Override
    public @Nullable Boundary boundary(Bermudan option, Model model) {
        Right right = option.right();
        Dated next = option.strikes().get(0);
        List<Dated> later = option.strikes().subList(1, option.strikes().size());
        double t = model.years(next.at());
        double anchor = Math.log(next.value() > 0 ? next.value() : model.spot() * Math.exp(-SEARCH / 2));
        double widest = SEARCH + 3 * Math.sqrt(model.variance(t, model.years(option.horizon())));
        for (double width = widest; width > 1e-6; width /= 2) {
            Window window = Window.around(anchor + right.sign() * width / 2, width / 2 + 1e-6);
            SpotWalk walk = withDates(new SpotWalk(model, Grid.DEFAULT, t, window), right, later);
            if (walk.work() > SEARCH_WORK || window.width() > 1e5 * smallestDeviation(option, model)) {
                continue;
            }
            // Holding on is scaled up a little so that a tie, as at a zero rate, is not reported as exercise.
            List<Window> regions = Piecewise.of(Curve.Linear.gain(right, next.value()))
                    .regionsAbove(walk.value().moved(0, 1 + 2e-9, 0), window, 1e-9 * next.value());
            if (regions.isEmpty()) {
                return width < widest ? null : Boundary.NEVER;
            }
            return new Boundary(
                    Math.exp(regions.get(0).low()),
                    Math.exp(regions.get(regions.size() - 1).high()));
        }
        return null;
    }

    static Walk.Event exercise(Right right, double strike) {
        Piecewise payoff = Piecewise.vanilla(right, strike);
        Piecewise gain = Piecewise.of(Curve.Linear.gain(right, strike));
        return (after, window) -> after.equals(Piecewise.ZERO) ? payoff : after.max(gain, window);
    }

    private static double smallestDeviation(Bermudan option, Model model) {
        Move move = option.strikes().size() < 2
                ? Move.NONE
                : Move.of(
                        model,
                        model.years(option.nextDate()),
                        model.years(option.strikes().get(1).at()));
        return move.isCertain() ? 1 : move.deviation();
    }

    private static SpotWalk withDates(SpotWalk walk, Right right, List<Dated> strikes) {
        strikes.forEach(strike -> walk.at(strike.at(), exercise(right, strike.value())));
        return walk;
    }
}
