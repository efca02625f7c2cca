package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.model.Model;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The nodes and steps on which a {@link GridContract} is rolled back under local vol. */
final class LocalVolGrid implements RefinableGrid {
    /** About how many grids a {@link ShoutValue} rolls back. */
    private static final int SHOUT_GRIDS = 12;

    private final Function<Model, GridContract> terms;
    private final GridSettings given;
    private final GridSettings settings;
    private final SpotMesh mesh;
    private final LocalVolSteps steps;

    /** Present for a lookback, whose running extreme is a second dimension. */
    private final @Nullable ContinuousLookback lookback;

    /** The forward's growth to the horizon when it was laid out, in log. */
    private final double growth;

    private final double work;

    LocalVolGrid(Function<Model, GridContract> terms, Model model, GridSettings settings) {
        this(
                terms,
                model,
                settings,
                narrowed(
                        SpotMesh.of(terms.apply(model), model.frozenAt(model.now()), settings),
                        terms.apply(model),
                        model),
                null);
    }

    private LocalVolGrid(
            Function<Model, GridContract> terms,
            Model model,
            GridSettings settings,
            SpotMesh mesh,
            @Nullable ContinuousLookback lookback) {
        this.terms = terms;
        given = settings;
        double deviation = Math.sqrt(model.variance(terms.apply(model).horizon()));
        this.settings = lookback == null ? settings.crowded(mesh.width() / deviation) : settings;
        this.mesh = mesh;
        this.lookback = lookback;
        GridContract contract = terms.apply(model);
        steps = new LocalVolSteps(contract, model, settings);
        growth = model.growth(contract.horizon());
        boolean shouts = contract.anyTime() != null && !contract.exercises();
        work = steps.total()
                * (double) settings.coarsestNodes()
                * (lookback != null ? settings.coarsestNodes() : shouts ? SHOUT_GRIDS : 1);
    }

    /** It has fewer nodes, since its work grows with their square. */
    static LocalVolGrid of(ContinuousLookback option, Model model, GridSettings settings) {
        GridSettings fewer = new GridSettings(
                settings.scheme(),
                settings.solver(),
                settings.steps(),
                3 * settings.coarsestNodes(),
                settings.extrapolate());
        double extreme = LookbackGridPricer.extreme(option, model.spot());
        return new LocalVolGrid(
                each -> LookbackGridPricer.outline(option, extreme, each),
                model,
                fewer,
                LookbackGridPricer.mesh(option, extreme, model.frozenAt(model.now()), fewer),
                option);
    }

    /** One quote acts for a short time, so steps count for more than nodes. */
    @Override
    public RefinableGrid forSingleQuotes(Model model) {
        return lookback != null
                ? this
                : new LocalVolGrid(
                        terms,
                        model,
                        new GridSettings(
                                given.scheme(),
                                given.solver(),
                                8 * given.coarsestSteps(),
                                2 * given.coarsestNodes(),
                                given.extrapolate()));
    }

    @Override
    public double work() {
        return work;
    }

    @Override
    public Solved solve(Model bumped, int level) {
        Model model = bumped.frozenAt(bumped.now());
        GridContract contract = terms.apply(model);
        GridContract.MonitoredLevel monitored = contract.monitored();
        double spot = model.spot();
        if (monitored != null && monitored.direction().reaches(spot, monitored.level())) {
            return new Solved(monitored.paid(model, 0, contract.horizon()), null);
        }
        double[] dates = contract.volDates(model);
        LocalVolSteps used = steps.suit(dates) ? steps : new LocalVolSteps(contract, model, settings);
        GridSolution solution;
        if (lookback == null) {
            Rollback rollback = new Rollback(
                    contract,
                    model,
                    mesh.alignedTo(Math.exp(model.growth(contract.horizon()) - growth)),
                    settings,
                    level);
            used.stepBack(dates, model, level, rollback);
            solution = rollback.solution();
        } else {
            ExtremeRollback rollback = new ExtremeRollback(lookback, contract.strike(), model, mesh, settings, level);
            used.stepBack(dates, model, level, rollback);
            solution = rollback.solution();
        }
        GridContract.Stopping stopping = contract.anyTime();
        double stopped = stopping == null
                ? Double.NEGATIVE_INFINITY
                : contract.exercises()
                        ? stopping.right().sign() * (spot - contract.strike())
                        : solution.stopping(spot).price();
        return new Solved(
                solution.stopsAt(spot)
                        ? stopped
                        : Math.max(solution.holding(spot).price(), stopped),
                contract.stopping() == null ? null : solution.boundary());
    }

    /** The shortest smiles give the local vol fine detail near the spot. */
    private static SpotMesh narrowed(SpotMesh mesh, GridContract contract, Model model) {
        double deviation = Math.sqrt(model.variance(contract.horizon()));
        return new SpotMesh(
                mesh.drifts(),
                mesh.centre(),
                Math.min(mesh.width(), Math.max(deviation / 2, 1e-4)),
                mesh.low(),
                mesh.high(),
                mesh.anchor(),
                mesh.monitored());
    }
}
