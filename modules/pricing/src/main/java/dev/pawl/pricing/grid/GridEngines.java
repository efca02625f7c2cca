package dev.pawl.pricing.grid;

import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.grid.boundary.BodyFitted;
import dev.pawl.pricing.grid.boundary.BoundaryIntegral;
import dev.pawl.pricing.grid.fd.CompactDifferences;
import dev.pawl.pricing.grid.fd.FiniteDifferences;
import dev.pawl.pricing.grid.tree.Frequency;
import dev.pawl.pricing.grid.tree.Trees;
import java.util.List;

/** Registers the engines of this family. */
public final class GridEngines {
    public static final List<EngineType> TYPES = List.of(
            BoundaryIntegral.TYPE,
            CompactDifferences.TYPE,
            FiniteDifferences.TYPE,
            BodyFitted.TYPE,
            Trees.BINOMIAL,
            Trees.TRINOMIAL,
            Frequency.TYPE);

    private GridEngines() {}
}
