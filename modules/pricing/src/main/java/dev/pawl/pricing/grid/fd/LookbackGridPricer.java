package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Direction;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.SpotSlices;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.model.Model;
import java.util.Objects;
import java.util.Optional;

/**
 * Continuous lookbacks by finite differences. With no barrier and no cash dividend, a floating strike depends on the
 * spot over the extreme alone, and a European fixed strike is that plus a forward. The rest take the extreme as a
 * second dimension.
 */
record LookbackGridPricer(GridSettings settings) implements OneFactorPricer<ContinuousLookback> {
    /** On the coarsest grid. Work grows with their square. */
    private static final int MAX_NODES = 200;

    /** An extreme is kept this far, in log, from the barrier. */
    private static final double CLOSEST = 1e-7;

    @Override
    public Optional<String> refusal(ContinuousLookback option, Model model) {
        boolean affordable = settings.scheme() != GridSettings.Scheme.EXPLICIT && settings.coarsestNodes() <= MAX_NODES;
        return affordable || scales(option, model)
                ? Optional.empty()
                : Optional.of("this lookback needs a second dimension, which allows no explicit scheme and at most "
                        + MAX_NODES + " steps or " + 4 * MAX_NODES + " nodes");
    }

    @Override
    public SpotSlice solve(ContinuousLookback option, Model model) {
        double expiry = model.years(option.expiry());
        Double strike = option.strike();
        Direction follows = option.follows();
        double extreme = further(follows, option.extreme(), strike == null ? option.extreme() : strike);
        if (ZeroVolSolver.suits(model, expiry)) {
            return ZeroVolSolver.slice(
                    model,
                    expiry,
                    model.spot(),
                    -follows.sign(),
                    shifted -> spot -> zeroVolPrice(option, extreme, shifted, spot),
                    null);
        }
        double reached = further(follows, extreme, model.spot());
        if (!scales(option, model)) {
            return SpotSlices.neverNegative(solveInTwoDimensions(option, model));
        }
        SpotSlice floating = RichardsonSolver.solve(
                GridContracts.floatingLookback(follows, reached, expiry, option.american(), model), model, settings);
        return SpotSlices.neverNegative(
                strike == null
                        ? floating
                        : SpotSlices.sum(
                                floating,
                                1,
                                RichardsonSolver.solve(
                                        GridContracts.forward(option.right(), strike, expiry, model),
                                        model,
                                        settings)));
    }

    private static boolean scales(ContinuousLookback option, Model model) {
        return option.barrier() == null
                && !(option.american() && option.strike() != null)
                && !model.hasCashDividends(model.years(option.expiry()));
    }

    private SpotSlice solveInTwoDimensions(ContinuousLookback option, Model model) {
        double extreme = extreme(option, model.spot());
        SpotMesh mesh = mesh(option, extreme, model, settings);
        GridContract terms = outline(option, extreme, model);
        double[] dates = terms.dates(model);
        return new RichardsonSolver(
                terms,
                model,
                settings,
                2,
                (shifted, level) -> ExtremeRollback.solve(option, extreme, dates, shifted, mesh, settings, level));
    }

    /** The extreme that a grid in two dimensions starts from, with the strike and the spot folded in. */
    static double extreme(ContinuousLookback option, double spot) {
        Direction follows = option.follows();
        double reached = further(
                follows,
                further(follows, option.extreme(), spot),
                Objects.requireNonNullElse(option.strike(), option.extreme()));
        return follows == Direction.UP && option.barrier() != null
                ? Math.max(reached, option.barrier() * Math.exp(2 * CLOSEST))
                : reached;
    }

    /** Its dates, its barrier and its right to exercise. The payoff is {@link ExtremeRollback}'s. */
    static GridContract outline(ContinuousLookback option, double extreme, Model model) {
        GridContract outline = GridContract.paying(0, model.years(option.expiry()), model.spot(), extreme);
        return (option.american() ? outline.with(new Stopping(Stopping.Style.ON_EXTREME, option.right())) : outline)
                .with(
                        option.barrier() == null
                                ? null
                                : new MonitoredLevel(
                                        MonitoredLevel.Kind.PAYS_AT_HIT, Direction.DOWN, option.barrier(), 0));
    }

    static SpotMesh mesh(ContinuousLookback option, double extreme, Model model, GridSettings settings) {
        double expiry = model.years(option.expiry());
        double barrier = option.barrier() == null ? 0 : option.barrier();
        MonitoredLevel monitored = outline(option, extreme, model).monitored();
        GridContract outline = GridContract.paying(0, expiry, model.spot(), extreme);
        SpotMesh free = SpotMesh.of(outline, model, settings);
        double room = Math.exp(4 * free.width());
        double low = Math.min(free.low() * Math.min(SpotMesh.forwardGrowth(model, expiry), 1), extreme / room);
        double high =
                Math.max(free.high() * Math.max(Math.exp(model.growth(expiry)), 1), Math.max(extreme, barrier) * room);
        double gap = Math.log(extreme / barrier);
        SpotMesh mesh;
        if (barrier < low) {
            // The value bends most at the extreme, so the nodes crowd there if the spot is close enough to share them.
            double centre = Math.abs(Math.log(model.spot() / extreme)) < free.width() ? extreme : model.spot();
            mesh = new SpotMesh(false, centre, free.width(), low, high, extreme, null);
        } else if (gap < CLOSEST) {
            mesh = new SpotMesh(
                    false, Math.max(model.spot(), barrier), free.width(), barrier, high, barrier, monitored);
        } else {
            boolean tight = gap < free.width() / 2;
            double width = tight ? 2 * gap : free.width();
            mesh = new SpotMesh(
                    false, tight ? extreme : Math.max(model.spot(), barrier), width, barrier, high, extreme, monitored);
        }
        return mesh;
    }

    private static double zeroVolPrice(ContinuousLookback option, double extreme, Model model, double spot) {
        double expiry = model.years(option.expiry());
        double[] dates = GridContract.paying(0, expiry, spot, spot).dates(model);
        double reached = extreme;
        double best = 0;
        for (ZeroVolSolver.PathPoint visit : ZeroVolSolver.path(dates, model, spot)) {
            if (option.barrier() != null && visit.spot() <= option.barrier()) {
                break;
            }
            reached = further(option.follows(), reached, visit.spot());
            if (option.american() || (visit.observed() && visit.time() == expiry)) {
                best = Math.max(
                        best, model.discount(visit.time()) * ExtremeRollback.payoff(option, visit.spot(), reached));
            }
        }
        return best;
    }

    private static double further(Direction direction, double one, double other) {
        return direction == Direction.UP ? Math.max(one, other) : Math.min(one, other);
    }
}
