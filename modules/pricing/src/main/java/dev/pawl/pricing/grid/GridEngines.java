package dev.pawl.pricing.grid;

import dev.pawl.pricing.engine.EngineType;
import java.util.List;

/** Registers the engines of this family. */
public final class GridEngines {
    public static final List<EngineType> TYPES = List.of();

    private GridEngines() {}
}
