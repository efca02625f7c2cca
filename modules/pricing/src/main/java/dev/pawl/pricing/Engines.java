package dev.pawl.pricing;

import dev.pawl.pricing.analytic.AnalyticEngines;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.grid.GridEngines;
import dev.pawl.pricing.quadrature.QuadratureEngines;
import dev.pawl.pricing.simulation.SimulationEngines;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The engines that can be named. */
public final class Engines {
    /**
     * With no engine chosen, a claim goes to the first of these that accepts it. They are ordered fastest first among
     * those that meet the tolerances, with simulation as the last resort.
     */
    static final List<String> PREFERENCE =
            List.of("analytic", "integral", "conditioning", "compact", "quad", "fd", "monte-carlo", "lsm");

    /** This one is a default only on a surface. Elsewhere {@code fd} is, whose solves are smooth enough to be shared. */
    static final String FOR_SURFACES = "compact";

    private static final List<EngineType> TYPES = Stream.of(
                    AnalyticEngines.TYPES, GridEngines.TYPES, QuadratureEngines.TYPES, SimulationEngines.TYPES)
            .flatMap(List::stream)
            .toList();

    private Engines() {}

    public static List<EngineType> all() {
        return TYPES;
    }

    static Optional<EngineType> named(String name) {
        return TYPES.stream().filter(type -> type.name().equals(name)).findFirst();
    }
}
