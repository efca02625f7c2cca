package dev.pawl.pricing.simulation;

import dev.pawl.pricing.engine.EngineType;
import java.util.List;

/** Registers the engines of this family. */
public final class SimulationEngines {
    public static final List<EngineType> TYPES = List.of();

    private SimulationEngines() {}
}
