package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Cliquet;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** The nodes, states and steps on which a {@link StateContract} is rolled back. */
final class LayeredGrid implements RefinableGrid {
    /** On the coarsest level, as shares of the settings' nodes. */
    private static final double NODES = 0.85;

    private static final double LAYERS = 0.25;

    /** How far the states reach, in standard deviations. Skew takes the spot further down than up. */
    private static final double BELOW = 6;

    private static final double ABOVE = 3.5;

    private final Function<Model, StateContract> terms;
    private final GridSettings settings;
    private final SpotMesh mesh;
    private final int nodes;
    private final SpotMesh states;
    private final LocalVolSteps steps;

    LayeredGrid(Function<Model, StateContract> terms, Model model, GridSettings settings) {
        this.terms = terms;
        this.settings = settings;
        StateContract contract = terms.apply(model);
        GridContract outline = outline(contract, model);
        SpotMesh drifting = SpotMesh.of(outline, model.frozenAt(model.now()), settings);
        double growth = SpotMesh.forwardGrowth(model, outline.horizon());
        double spot = model.spot();
        double deviation = Math.max(Math.sqrt(model.variance(outline.horizon())), 1e-4);
        // A payment that is soon due leaves a sharp kink, so nodes crowd the spot.
        double soon = contract.resets()
                ? 2 * Math.sqrt(model.variance(contract.dates().get(0)))
                : deviation;
        double width = Math.max(Math.min(soon, deviation / 2), deviation / 500);
        nodes = (int) (NODES * settings.crowded(width / deviation).coarsestNodes());
        mesh = new SpotMesh(
                false,
                spot,
                width,
                drifting.low() * Math.min(growth, 1),
                drifting.high() * Math.max(growth, 1),
                spot,
                null);
        states = states(model, outline.horizon(), 2 * mesh.low() / 3);
        steps = steps(contract, model);
    }

    /** The range of states up to a horizon, none of them below {@code least}. */
    static SpotMesh states(Model model, double horizon, double least) {
        double spot = model.spot();
        double deviation = Math.max(Math.sqrt(model.variance(horizon)), 1e-4);
        double forward = Math.max(model.forward(horizon), spot / 10);
        double low = Math.max(Math.min(spot, forward) * Math.exp(-BELOW * deviation), least);
        return new SpotMesh(
                false, spot, deviation / 2, low, Math.max(spot, forward) * Math.exp(ABOVE * deviation), spot, null);
    }

    /** A cliquet's grids, each with its units. */
    static RefinableGrid of(CliquetPeriods cliquet, Model model, GridSettings settings) {
        CliquetPeriods.Started started = cliquet.started();
        double basket = started == null || cliquet.style() == Cliquet.Style.ADDITIVE ? 1 : started.basket();
        LayeredGrid own = new LayeredGrid(each -> StateContract.cliquet(cliquet, each), model, settings);
        LayeredGrid growth = cliquet.style() == Cliquet.Style.DEFERRED
                ? new LayeredGrid(each -> StateContract.growth(cliquet, each), model, settings)
                : null;
        double grown = started == null ? 1 : started.latest() / started.first();
        return new RefinableGrid() {
            @Override
            public Solved solve(Model bumped, int level) {
                return new Solved(
                        basket * own.solve(bumped, level).price()
                                - (growth == null
                                        ? 0
                                        : grown * growth.solve(bumped, level).price()),
                        null);
            }

            @Override
            public double work() {
                return own.work();
            }
        };
    }

    @Override
    public Solved solve(Model bumped, int level) {
        Model model = bumped.frozenAt(bumped.now());
        StateContract contract = terms.apply(model);
        double[] dates = dates(contract, model);
        // Interpolation across layers is of fourth order, so their spacing need fall only as the root of the others.
        double[] levels =
                states.nodes((int) Math.ceil(LAYERS * settings.coarsestNodes() * Math.pow(2, level / 2.0)) + 2, 0);
        LayeredRollback rollback = new LayeredRollback(
                contract, model, mesh.nodes(nodes, level), Arrays.copyOfRange(levels, 1, levels.length));
        (steps.suit(dates) ? steps : steps(contract, model)).stepBack(dates, model, level, rollback);
        return new Solved(rollback.price(model.spot()), null);
    }

    @Override
    public double work() {
        return steps.total() * LAYERS * settings.coarsestNodes() * nodes;
    }

    private LocalVolSteps steps(StateContract contract, Model model) {
        return new LocalVolSteps(
                dates(contract, model), contract.resets() ? Set.copyOf(contract.dates()) : Set.of(), settings);
    }

    private static GridContract outline(StateContract contract, Model model) {
        return GridContract.paying(0, contract.dates().get(contract.dates().size() - 1), model.spot(), model.spot());
    }

    private static double[] dates(StateContract contract, Model model) {
        return DoubleStream.concat(
                        Arrays.stream(outline(contract, model).volDates(model)),
                        contract.dates().stream().mapToDouble(Double::doubleValue))
                .sorted()
                .distinct()
                .toArray();
    }
}
