package dev.pawl.pricing.quadrature;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A discrete lookback as an integral over levels. The payoff is the length of the stretch of levels that lie between
 * the strike, or the final spot, and the extreme. So each level adds a digital that knocks in there, which is a
 * problem in one dimension whatever the barrier and the dividends are.
 */
record LevelIntegral(DiscreteLookback option, Model model, Grid grid) {
    /** The width of the panels around the spot, in deviations to the first date. */
    private static final double PANEL = 3;

    static Optional<String> refusal(DiscreteLookback option, Model model) {
        double first = model.years(option.nextDate());
        double last = model.years(option.expiry());
        double drift = Math.abs(model.growth(last)) + 1 - model.forward(last) / grown(model, last);
        return Move.of(model, 0, first).isCertain() || drift > 4 * Math.sqrt(model.variance(last))
                ? Optional.of("with a barrier or cash dividends, a lookback needs more vol than this beside its drift")
                : Optional.empty();
    }

    static double reach(DiscreteLookback option, Model model) {
        return Math.min(Plan.reach(model, option.expiry()), 2 * PANEL * firstDeviation(option, model));
    }

    /** {@code extreme} is the level to beat: 0 or infinity if the first date sets it. */
    Plan plan(double extreme) {
        int sign = option.follows().sign();
        double last = model.years(option.expiry());
        double deviation = Math.sqrt(model.variance(last));
        double centre = Math.log(Math.max(model.forward(model.years(option.nextDate())), 1e-7 * model.spot()));
        double core = reach(option, model) + PANEL * firstDeviation(option, model);
        // The first date is sure to beat the near level, and no date reaches the far one.
        double near = centre - sign * (core + grid.range() * firstDeviation(option, model));
        double far =
                centre + sign * (core + (grid.range() - 0.5 + deviation) * deviation + Math.abs(model.growth(last)));
        double dividends = grown(model, last) - model.forward(last);
        far = sign > 0 ? far : Math.log(Math.max(Math.exp(far) - dividends, 1e-3 * Math.exp(far)));
        Double barrier = option.barrier();
        double knock = barrier == null ? Double.NEGATIVE_INFINITY : Math.log(barrier);
        double from = sign > 0 ? Math.max(Math.log(extreme), Math.max(near, knock)) : Math.min(Math.log(extreme), near);
        double to = sign > 0 ? far : Math.max(far, knock);

        Double strike = option.strike();
        double assured = Math.exp(from);
        Piecewise locked = strike == null
                ? Piecewise.vanilla(option.right(), assured)
                : Piecewise.constant(sign * (assured - strike));
        List<Term> terms = new ArrayList<>(List.of(new Term(1, surviving(locked, null))));
        double length = 0;
        int points = (int) Math.max(2, Math.min(Panel.MAX_POINTS, Math.round(3 * grid.density() + 2)));
        for (double y = from; sign * (to - y) > 0; ) {
            double outside = Math.max(Math.abs(y - centre) - core, 0);
            double width = Math.min(PANEL * firstDeviation(option, model) + (sign * (y - centre) > 0 ? outside : 0), 1);
            double next = sign * (to - y) > width ? y + sign * width : to;
            for (Panel.Point point : Panel.points(points, Math.min(y, next), Math.max(y, next))) {
                double weight = point.weight() * Math.exp(point.at());
                Piecewise digital = Piecewise.constant(1);
                if (strike == null) {
                    digital = digital.beyond(option.follows(), point.at(), Piecewise.ZERO);
                    terms.add(new Term(weight, surviving(digital, null)));
                }
                terms.add(new Term(-weight, surviving(digital, point.at())));
                length += weight;
            }
            y = next;
        }
        if (strike != null) {
            terms.add(new Term(1, surviving(Piecewise.constant(length), null)));
        }
        return sum(terms);
    }

    private record Term(double weight, SpotWalk walk) {}

    private static Plan sum(List<Term> terms) {
        return new Plan(terms.stream().mapToDouble(term -> term.walk.work()).sum(), () -> {
            List<Piecewise> values = terms.stream()
                    .map(term -> term.walk.value().moved(0, term.weight, 0))
                    .toList();
            return spot -> values.stream()
                    .map(value -> value.jet(Math.log(spot)))
                    .reduce(Jet.ZERO, Jet::plus)
                    .inSpot(spot);
        });
    }

    /** Pays unless the barrier is hit, or the log spot passes {@code level}, on any date. */
    private SpotWalk surviving(Piecewise payoff, @Nullable Double level) {
        SpotWalk walk = new SpotWalk(model, grid, 0, Window.around(Math.log(model.spot()), reach(option, model)));
        Double barrier = option.barrier();
        if (barrier != null || level != null) {
            for (Instant date : option.dates()) {
                walk.at(date, (after, window) -> {
                    Piecewise value = level == null ? after : after.beyond(option.follows(), level, Piecewise.ZERO);
                    return barrier == null ? value : value.beyond(Direction.DOWN, Math.log(barrier), Piecewise.ZERO);
                });
            }
        }
        return walk.at(option.expiry(), (after, window) -> payoff);
    }

    private static double firstDeviation(DiscreteLookback option, Model model) {
        return Math.max(Math.sqrt(model.variance(model.years(option.nextDate()))), 1e-8);
    }

    private static double grown(Model model, double t) {
        return model.spot() * Math.exp(model.growth(t));
    }
}
