package dev.pawl.pricing.grid;

import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.grid.fd.FiniteDifferences;
import dev.pawl.pricing.grid.integral.BoundaryIntegral;
import java.util.List;

/** Registers the engines of this family. */
public final class GridEngines {
    public static final List<EngineType> TYPES = List.of(BoundaryIntegral.TYPE, FiniteDifferences.TYPE);

    private GridEngines() {}
}
