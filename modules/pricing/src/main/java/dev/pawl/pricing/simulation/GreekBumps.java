package dev.pawl.pricing.simulation;

import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The bumped scenarios behind a simulation's Greeks. Bumps are set in standard deviations, and are wide for a payoff
 * that jumps: across a narrow one only a few paths would change sides, and the Greeks would be noise.
 */
final class GreekBumps {
    private static final double NARROW = 0.1;
    private static final double WIDE = 0.2;
    /** Paths need a wider spot bump than a grid does, even where the fit follows it. */
    private static final double REFIT_WIDENING = 2;

    private static final double CORRELATION_STEP = 0.02;
    /** In years. A fit to quotes changes at each quoted date, and so takes the shorter step. */
    private static final double MAX_TIME_STEP = 1.0 / 16;

    private static final double REFIT_TIME_STEP = 1.0 / 128;

    private final List<String> symbols;
    private final PathScenario base;
    private final List<PathScenario> scenarios = new ArrayList<>();
    private final List<Pair> spots = new ArrayList<>();

    /** With an exercise policy, the same bumps with each path stopping where it did in the base. */
    private final List<Pair> unchanged = new ArrayList<>();

    private final List<Pair> vols = new ArrayList<>();
    private final Map<String, Pair> correlations = new TreeMap<>();
    private final Pair rate;
    private final @Nullable Pair time;

    /** Two scenarios, at {@code index} and after it, that move one input by these amounts. */
    private record Pair(int index, double one, double other) {
        /** The first derivative of the parabola through the base and the two. */
        double slope(List<Double> changes) {
            return changes.get(index) / one - curvature(changes) * one / 2;
        }

        double curvature(List<Double> changes) {
            return 2 * (changes.get(index) / one - changes.get(index + 1) / other) / (one - other);
        }

        /** From the base to the second, which is less noisy than the parabola. */
        double secant(List<Double> changes) {
            return changes.get(index + 1) / other;
        }

        double chord(List<Double> changes) {
            return (changes.get(index) - changes.get(index + 1)) / (one - other);
        }
    }

    GreekBumps(
            ContingentClaim claim, PathScenario base, ShockCorrelator mixing, PathContract contract, boolean decides) {
        symbols = claim.underlyings();
        this.base = base;
        double width = contract.jumps() ? WIDE : NARROW;
        double horizon = contract.horizon();
        double rateStep = 0.01;
        for (int a = 0; a < symbols.size(); a++) {
            int asset = a;
            Model model = base.models().get(a);
            double deviation = Math.min(Math.sqrt(model.variance(horizon)), 1);
            boolean refits = model.dynamics().isFittedAgain();
            double step = model.spot()
                    * (refits
                            ? REFIT_WIDENING * StickyStrikeGreeks.spotStep(width * deviation / REFIT_WIDENING)
                            : Math.max(width * deviation, 1e-5));
            DoubleFunction<PathScenario> moved =
                    shift -> base.with(PathScenario.Role.DECIDES, asset, each -> each.withSpot(each.spot() + shift));
            PathContract.Edge edge = contract.edge();
            if (edge != null && Math.abs(edge.level() - model.spot()) < step) {
                int away = -edge.direction().sign();
                // A one-sided gamma is that of the middle point, so the points stay close.
                spots.add(add(away * step / 4, away * step / 2, moved));
            } else {
                spots.add(add(step, -step, moved));
            }
            if (decides && edge == null) {
                unchanged.add(add(
                        step,
                        -step,
                        shift -> base.with(
                                PathScenario.Role.FOLLOWS, asset, each -> each.withSpot(each.spot() + shift))));
            }
            double volStep = Math.max(width * model.vol(horizon) / 2, 1e-4);
            volStep = refits ? StickyStrikeGreeks.powerOfTwoUpTo(volStep / 2) : volStep;
            vols.add(add(
                    volStep,
                    model.vol(0) > volStep ? -volStep : 2 * volStep,
                    shift -> base.with(PathScenario.Role.FOLLOWS, asset, each -> each.shiftVol(shift))));
            rateStep = Math.min(rateStep, Math.max(width * deviation / horizon, 1e-5));
        }
        boolean anyRefits =
                base.models().stream().anyMatch(model -> model.dynamics().isFittedAgain());
        rateStep = anyRefits ? StickyStrikeGreeks.powerOfTwoUpTo(rateStep / 4) : rateStep;
        rate = add(rateStep, -rateStep, base::withRateShift);
        // With one underlying and a fixed fit the Black-Scholes equation gives theta.
        double firstStep = base.times()[1];
        if (anyRefits || base.withSecondFactor().length > 0) {
            // Such paths are rough in their steps' lengths, so the bump is wide, and shared by all before the first
            // date.
            double until = base.models().stream()
                    .flatMap(model -> model.drops().stream())
                    .mapToDouble(Model.Drop::time)
                    .reduce(base.models().get(0).years(claim.nextDate()), Math::min);
            double step =
                    StickyStrikeGreeks.powerOfTwoUpTo(Math.min(until / 3, anyRefits ? REFIT_TIME_STEP : MAX_TIME_STEP));
            time = add(step, 2 * step, shift -> base.startingAt(shift, until));
        } else {
            time = symbols.size() == 1
                    ? null
                    : add(firstStep / 20, firstStep / 10, shift -> base.startingAt(shift, firstStep));
        }
        for (int i = 0; i < symbols.size(); i++) {
            for (int j = 0; j < i; j++) {
                double[][] up = mixing.moved(i, j, CORRELATION_STEP);
                double[][] down = mixing.moved(i, j, -CORRELATION_STEP);
                correlations.put(
                        SymbolPair.of(symbols.get(i), symbols.get(j)).toString(),
                        new Pair(
                                scenarios.size(),
                                ShockCorrelator.correlation(up, i, j),
                                ShockCorrelator.correlation(down, i, j)));
                scenarios.addAll(List.of(base.withMixing(up), base.withMixing(down)));
            }
        }
    }

    List<PathScenario> scenarios() {
        return scenarios;
    }

    /** From how much more than the base each scenario is worth. */
    Greeks greeks(double price, List<Double> changes) {
        Map<String, Double> delta = new TreeMap<>();
        Map<String, Double> gamma = new TreeMap<>();
        Map<String, Double> vega = new TreeMap<>();
        Map<String, Double> correlation = new TreeMap<>();
        for (int a = 0; a < symbols.size(); a++) {
            // Keeping to the base's decisions costs nothing to first order, and can only lose to second. It has no
            // jumps,
            // and so keeps the signs that the payoff has.
            Pair steady = unchanged.isEmpty() ? spots.get(a) : unchanged.get(a);
            delta.put(symbols.get(a), steady.slope(changes));
            gamma.put(symbols.get(a), Math.max(spots.get(a).curvature(changes), steady.curvature(changes)));
            vega.put(symbols.get(a), vols.get(a).slope(changes));
        }
        correlations.forEach((pair, bumps) -> correlation.put(pair, bumps.chord(changes)));
        Model model = base.models().get(0);
        double theta = time != null
                ? base.withSecondFactor().length > 0
                                && base.models().stream()
                                        .anyMatch(each -> each.dynamics().isFittedAgain())
                        ? time.secant(changes)
                        : time.slope(changes)
                : model.theta(
                        model.spot(),
                        price,
                        Objects.requireNonNull(delta.get(symbols.get(0))),
                        Objects.requireNonNull(gamma.get(symbols.get(0))));
        return new Greeks(delta, gamma, vega, theta, rate.slope(changes), correlation);
    }

    private Pair add(double one, double other, DoubleFunction<PathScenario> moved) {
        scenarios.addAll(List.of(moved.apply(one), moved.apply(other)));
        return new Pair(scenarios.size() - 2, one, other);
    }
}
