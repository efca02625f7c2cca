package dev.pawl.pricing;

import dev.pawl.pricing.analytic.AnalyticEngines;
import dev.pawl.pricing.approximation.ApproximationEngines;
import dev.pawl.pricing.approximation.ForwardSkew;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.grid.boundary.BodyFittedEngine;
import dev.pawl.pricing.grid.boundary.BoundaryIntegral;
import dev.pawl.pricing.grid.fd.CompactDifferences;
import dev.pawl.pricing.grid.fd.FiniteDifferences;
import dev.pawl.pricing.grid.tree.FrequencyEngine;
import dev.pawl.pricing.grid.tree.TreeEngines;
import dev.pawl.pricing.quadrature.QuadratureEngines;
import dev.pawl.pricing.simulation.CopulaPricer;
import dev.pawl.pricing.simulation.SimulationEngines;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The registry of pricing engines that users can name, and the order in which Pawl prefers them. */
public final class Engines {
    /**
     * With no engine chosen, a claim goes to the first of these that accepts it. They are ordered fastest first among
     * those that meet the tolerances, with simulation as the last resort.
     */
    static final List<String> PREFERENCE =
            List.of("analytic", "integral", "conditioning", "compact", "quad", "fd", "monte-carlo", "lsm");

    /**
     * This one is a default only on a surface. Elsewhere {@code fd} is, whose solves are smooth enough to be shared.
     */
    static final String FOR_SURFACES = "compact";

    private static final List<EngineType> TYPES = Stream.of(
                    List.of(AnalyticEngines.TYPE),
                    new ApproximationEngines((claim, market) -> Valuer.best().value(claim, market)).types(),
                    List.of(
                            BoundaryIntegral.TYPE,
                            CompactDifferences.TYPE,
                            FiniteDifferences.TYPE,
                            BodyFittedEngine.TYPE,
                            TreeEngines.BINOMIAL,
                            TreeEngines.TRINOMIAL,
                            FrequencyEngine.TYPE),
                    QuadratureEngines.TYPES,
                    SimulationEngines.TYPES,
                    List.of(ForwardSkew.type((claim, market) -> Valuer.best().value(claim, market)), CopulaPricer.TYPE))
            .flatMap(List::stream)
            .toList();

    /**
     * An engine, as users choose it with {@link Valuer#of}.
     *
     * @param summary one line
     * @param refinements choices of it with ever finer grids; empty if it has no grid
     */
    public record Description(String name, String summary, List<String> refinements) {}

    private Engines() {}

    /** Every engine, in the order that {@code pawl engines} lists them. */
    public static List<Description> descriptions() {
        return TYPES.stream()
                .map(type -> {
                    EngineType.Refinement grid = type.refinement();
                    return new Description(
                            type.name(),
                            type.summary(),
                            grid == null
                                    ? List.of()
                                    : grid.values().stream()
                                            .map(size -> type.name() + ":" + grid.setting() + "=" + size)
                                            .toList());
                })
                .toList();
    }

    /** Internal; {@link #descriptions} is the public counterpart. */
    public static List<EngineType> all() {
        return TYPES;
    }

    static Optional<EngineType> named(String name) {
        return TYPES.stream().filter(type -> type.name().equals(name)).findFirst();
    }
}
